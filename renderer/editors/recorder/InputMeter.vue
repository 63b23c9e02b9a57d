<script setup lang="ts">
import { computed } from 'vue';
import { isClipping, METER_FLOOR_DECIBELS, type MeterReading } from './levels';

const { reading } = defineProps<{ reading: MeterReading }>();
const percentBelowFull = (level: number): string => `${(level / METER_FLOOR_DECIBELS) * 100}%`;
const heldText = computed(() =>
  reading.heldLevel > METER_FLOOR_DECIBELS ? `${Math.round(reading.heldLevel) + 0} dB` : '–∞ dB',
);
</script>

<template>
  <div class="row grow">
    <div
      class="grow meter"
      role="meter"
      aria-label="Input level"
      :aria-valuemin="METER_FLOOR_DECIBELS"
      aria-valuemax="0"
      :aria-valuenow="Math.round(reading.level)"
    >
      <div class="level" :style="{ clipPath: `inset(0 ${percentBelowFull(reading.level)} 0 0)` }" />
      <div class="held" :style="{ right: percentBelowFull(reading.heldLevel) }" />
    </div>
    <span class="mono reading" :class="isClipping(reading) ? 'error' : 'dim'">
      {{ isClipping(reading) ? 'Clipping' : heldText }}
    </span>
  </div>
</template>

<style scoped>
.meter {
  position: relative;
  height: 14px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--hover);
}
.level {
  height: 100%;
  background: linear-gradient(90deg, #46b56c 80%, #e2b93b 80% 95%, #ee5a50 95%);
}
.held {
  position: absolute;
  inset-block: 0;
  width: 2px;
  background: var(--text);
}
.reading {
  flex: none;
  width: 9ch;
  text-align: right;
}
</style>

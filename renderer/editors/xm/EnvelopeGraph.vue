<script setup lang="ts">
/** Draws an instrument's volume or panning envelope over ticks, with its sustain point and its loop. */
import { computed } from 'vue';
import { counted } from '../../../core/base/text/wording';
import { envelopeOf, fadeoutTicksOf, MAX_ENVELOPE_VALUE, type EnvelopeKind } from '../../../core/formats/xm/envelopes';
import type { Instrument } from '../../../core/formats/xm/module';
import { describeEnvelope, describeValue, tickMarksOf } from './envelope-axes';

const WIDTH = 315;
const HEIGHT = 84;
const PLOT = { left: 28, right: 282, top: 7, bottom: 67 };
const VALUE_MARKS = [0, MAX_ENVELOPE_VALUE / 2, MAX_ENVELOPE_VALUE];
const TITLES = { volume: 'Volume envelope', panning: 'Panning envelope' };

const { instrument, kind } = defineProps<{ instrument: Instrument; kind: EnvelopeKind }>();
const envelope = computed(() => envelopeOf(instrument, kind));
const tickMarks = computed(() => tickMarksOf(envelope.value));
const fadeoutTicks = computed(() =>
  kind === 'volume' && envelope.value.isOn ? fadeoutTicksOf(instrument) : undefined,
);
const xOf = (tick: number): number => PLOT.left + (tick / tickMarks.value.at(-1)!) * (PLOT.right - PLOT.left);
const yOf = (value: number): number => PLOT.bottom - (value / MAX_ENVELOPE_VALUE) * (PLOT.bottom - PLOT.top);
const line = computed(() => envelope.value.points.map(({ tick, value }) => `${xOf(tick)},${yOf(value)}`).join(' '));
</script>

<template>
  <div class="column">
    <div class="row title">
      <span class="heading grow">{{ TITLES[kind] }}</span>
      <span v-if="!envelope.isOn" class="dim">Off</span>
      <span v-if="envelope.isOn && envelope.sustain" class="good">Sustain {{ envelope.sustain.tick }}</span>
      <span v-if="envelope.isOn && envelope.loop" class="loop-range">
        Loop {{ envelope.loop.start.tick }} to {{ envelope.loop.end.tick }}
      </span>
    </div>
    <svg
      v-if="envelope.points.length > 0"
      role="img"
      :aria-label="`${TITLES[kind]}: ${describeEnvelope(kind, envelope)}`"
      :viewBox="`0 0 ${WIDTH} ${HEIGHT}`"
    >
      <rect
        class="plot"
        :x="PLOT.left"
        :y="PLOT.top"
        :width="PLOT.right - PLOT.left"
        :height="PLOT.bottom - PLOT.top"
      />
      <g v-for="value in VALUE_MARKS" :key="value">
        <path class="grid" :d="`M${PLOT.left} ${yOf(value)}H${PLOT.right}`" />
        <text :x="PLOT.left - 5" :y="yOf(value) + 3" text-anchor="end">{{ describeValue(kind, value) }}</text>
      </g>
      <g v-for="tick in tickMarks" :key="tick">
        <path class="grid" :d="`M${xOf(tick)} ${PLOT.top}V${PLOT.bottom + 3}`" />
        <text :x="xOf(tick)" :y="HEIGHT - 4" text-anchor="middle">{{ tick }}</text>
      </g>
      <text :x="WIDTH" :y="PLOT.bottom + 3" text-anchor="end">ticks</text>
      <g :class="{ off: !envelope.isOn }">
        <path
          v-if="envelope.loop"
          class="loop"
          :d="`M${xOf(envelope.loop.start.tick)} ${PLOT.top}H${xOf(envelope.loop.end.tick)}V${PLOT.bottom}H${xOf(envelope.loop.start.tick)}Z`"
        />
        <path
          v-if="envelope.sustain"
          class="sustain"
          :d="`M${xOf(envelope.sustain.tick)} ${PLOT.top}V${PLOT.bottom}`"
        />
        <polyline :points="line" />
        <circle
          v-for="({ tick, value }, index) in envelope.points"
          :key="index"
          :cx="xOf(tick)"
          :cy="yOf(value)"
          r="2.5"
        >
          <title>{{ describeValue(kind, value) }} at tick {{ tick }}</title>
        </circle>
      </g>
    </svg>
    <span v-if="fadeoutTicks" class="dim title"
      >It fades out in {{ counted(fadeoutTicks, 'tick') }} after a key-off.</span
    >
  </div>
</template>

<style scoped>
.title {
  font-size: 11px;
}
.loop-range {
  color: var(--source);
}
text {
  fill: var(--dim);
  font-size: 10px;
}
.plot {
  fill: var(--page);
}
.grid {
  stroke: var(--line);
}
.loop {
  fill: color-mix(in srgb, var(--source) 18%, transparent);
  stroke: var(--source);
}
.sustain {
  stroke: var(--good);
  stroke-width: 1.5;
  stroke-dasharray: 3 2;
}
polyline {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
}
circle {
  fill: var(--accent);
}
.off {
  opacity: 0.3;
}
</style>

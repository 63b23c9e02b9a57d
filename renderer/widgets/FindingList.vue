<script setup lang="ts">
import type { Finding } from '../../core/base/problems/problem';
import { problemSentence } from '../base/problem-sentence';
import { remedyInApp } from '../base/remedies';
import SeverityIcon from './SeverityIcon.vue';

defineProps<{ findings: readonly Finding[] }>();
</script>

<template>
  <ul v-if="findings.length > 0">
    <li v-for="(finding, index) in findings" :key="index">
      <SeverityIcon :severity="finding.severity" />
      <span
        >{{ problemSentence(finding) }} <span class="dim remedy">{{ remedyInApp(finding) }}</span></span
      >
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  gap: 8px;
  margin: 0;
  padding: 0;
}
li {
  display: flex;
  gap: 8px;
  overflow-wrap: anywhere;
}
.remedy {
  white-space: pre-line;
}
.lucide {
  margin-top: 2px;
}
</style>

<script setup lang="ts">
import { CircleAlert, TriangleAlert } from 'lucide-vue-next';

defineProps<{ severity: 'error' | 'warning' }>();
</script>

<template>
  <component
    :is="severity === 'error' ? CircleAlert : TriangleAlert"
    :class="severity"
    role="img"
    aria-hidden="false"
    :aria-label="severity"
  />
</template>

<script setup lang="ts">
/** Shows the chosen scene: its mix, what is wrong with its text, and its overflows. */
import { Download, Pencil } from 'lucide-vue-next';
import { computed } from 'vue';
import { gainToDecibels } from '../../../../core/audio/sound';
import { counted } from '../../../../core/base/text/wording';
import { describeSeconds } from '../../../../core/formats/dcs/describe';
import { problemSentence } from '../../../base/problem-sentence';
import CommandButton from '../../../widgets/CommandButton.vue';
import { SCENE_COMMANDS } from './commands';
import OverflowList from './OverflowList.vue';
import { editScene } from './scene-actions';
import ScenePicture from './ScenePicture.vue';
import type { ScenesState } from './scenes-state';

const { scenes } = defineProps<{ scenes: ScenesState; isBesideText?: boolean }>();
const { scene, mix, project } = scenes;

const summary = computed(() => {
  if (!scene.value || !mix.value) return '';
  const { peaks, peak } = mix.value;
  const level = peak > 0 ? `peak ${gainToDecibels(peak).toFixed(1).replace('-0.0', '0.0')} dB` : 'silent';
  return [describeSeconds(peaks.length), counted(scene.value.commands.length, 'command'), level].join(' · ');
});
const isCurrent = computed(() => scenes.isMixCurrent.value && project.isSetCurrent.value);
</script>

<template>
  <div class="row heading-row">
    <span class="grow dim clip" :title="summary">{{ summary }}</span>
    <CommandButton v-if="!isBesideText" :command="SCENE_COMMANDS.edit" :icon="Pencil" />
    <CommandButton :command="SCENE_COMMANDS.render" :icon="Download" text="Render" />
  </div>
  <p v-if="project.hasErrors.value" class="note warning">
    The script has errors{{ mix ? ', so this is the mix of its last good build' : '' }}.
  </p>
  <p v-if="scenes.failure.value" class="note error">{{ scenes.failure.value }}</p>
  <div v-if="scene && mix" class="column grow" :aria-busy="!isCurrent">
    <ScenePicture :scenes="scenes" :scene="scene" :mix="mix" :class="{ outdated: !isCurrent }" />
    <div v-if="scene.diagnostics.length > 0" class="problems" role="group" aria-label="Problems of the scene">
      <p v-for="each in scene.diagnostics" :key="`${each.line} ${each.problem}`">
        <button class="link" :class="each.severity" @click="editScene(scenes, each.line, each.column)">
          Line {{ each.line }}</button
        >: {{ problemSentence(each) }} <span class="dim">{{ each.remedy }}</span>
      </p>
    </div>
    <div v-if="scene.updates.length > 0" class="note">
      <CommandButton :command="SCENE_COMMANDS.update" text="Update the names and numbers" />
    </div>
    <OverflowList :scenes="scenes" :tracks="scene.tracks" :overflows="mix.overflows" />
  </div>
  <p v-else-if="!project.hasErrors.value && !scenes.failure.value" class="empty">Mixing the scene…</p>
</template>

<style scoped>
.heading-row,
.note,
.problems {
  flex: none;
  padding: 5px 10px;
}
.outdated {
  opacity: 0.55;
}
.problems {
  max-height: 25%;
  overflow-y: auto;
  font-size: 12px;
  overflow-wrap: anywhere;
}
.link {
  padding: 0;
  border: none;
  background: none;
  font: inherit;
  text-decoration: underline;
  cursor: pointer;
}
</style>

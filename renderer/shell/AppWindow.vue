<script setup lang="ts">
import { useDialogs } from '../base/dialogs';
import { desktop, isConnectionLost } from '../base/service';
import SplitPanes from '../widgets/SplitPanes.vue';
import BottomPanel from './BottomPanel.vue';
import { conversion } from './convert';
import ConvertDialog from './ConvertDialog.vue';
import EditorArea from './EditorArea.vue';
import ErrorNotices from './ErrorNotices.vue';
import FileTree from './FileTree.vue';
import KeySheet from './KeySheet.vue';
import { useLayout } from './layout';
import MenuBar from './MenuBar.vue';
import QuestionDialog from './QuestionDialog.vue';
import QuickPick from './QuickPick.vue';
import { useSession } from './session';
import StatusBar from './StatusBar.vue';
import TransportBar from './TransportBar.vue';

const session = useSession();
const layout = useLayout();
const dialogs = useDialogs();
</script>

<template>
  <!-- A file dropped beside a target must not replace the page. -->
  <div class="window column" @dragover.prevent @drop.prevent>
    <header class="row toolbar" data-area>
      <h1 class="row"><img src="../icon.svg" alt="Romsmith" width="20" height="20" /></h1>
      <MenuBar v-if="!desktop" />
      <span class="grow" />
      <TransportBar />
    </header>
    <p v-if="isConnectionLost" class="lost" role="alert">
      The connection to Romsmith is lost. Start it again and open its new address: unsaved work up to this moment will
      be recovered.
    </p>
    <main v-if="session.current" class="column grow">
      <SplitPanes
        v-model:size="layout.treeWidth"
        side="left"
        label="Width of the files"
        unit="px"
        :min="140"
        :max="480"
        :hides-side="!session.workspace || !layout.showsTree"
      >
        <template #side><FileTree :key="session.workspace?.path" /></template>
        <SplitPanes
          v-model:size="layout.panelHeight"
          side="bottom"
          label="Height of the panel"
          unit="px"
          :min="80"
          :max="420"
          :hides-side="!layout.openPanel"
        >
          <EditorArea />
          <template #side><BottomPanel /></template>
        </SplitPanes>
      </SplitPanes>
    </main>
    <span v-else class="grow" />
    <ErrorNotices />
    <StatusBar />
    <KeySheet v-if="layout.showsKeys" @close="layout.showsKeys = false" />
    <ConvertDialog v-if="conversion" v-bind="conversion" @close="conversion = undefined" />
    <QuestionDialog
      v-if="dialogs.question"
      :question="dialogs.question.request"
      @finish="dialogs.question?.finish($event)"
    />
    <QuickPick v-if="dialogs.picker" v-bind="dialogs.picker.request" @finish="dialogs.picker?.finish($event)" />
  </div>
</template>

<style scoped>
.window {
  height: 100%;
}
header {
  background: var(--panel);
}

.lost {
  padding: 8px 12px;
  background: var(--error);
  color: var(--page);
}
</style>

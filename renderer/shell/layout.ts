import { defineStore } from 'pinia';
import { ref, shallowRef, type Component } from 'vue';

export interface Panel {
  readonly name: string;
}

/** A tab of the bottom panel that an editor module adds. It also gets a button in the status bar. */
export interface ExtraPanel extends Panel {
  readonly tooltip: string;
  readonly icon: Component;
  readonly view: Component;
}

export const PROBLEMS_PANEL: Panel = { name: 'Problems' };
export const JOBS_PANEL: Panel = { name: 'Jobs' };
export const NOTICES_PANEL: Panel = { name: 'Notices' };

export const useLayout = defineStore('layout', () => {
  const showsTree = ref(true);
  const showsKeys = ref(false);
  const treeWidth = ref(200);
  /** The bottom panel is closed while this is undefined. */
  const openPanel = shallowRef<Panel>();
  const panelHeight = ref(150);
  const extraPanels = shallowRef<readonly ExtraPanel[]>([]);

  function togglePanel(panel: Panel): void {
    openPanel.value = openPanel.value === panel ? undefined : panel;
  }

  return { showsTree, showsKeys, treeWidth, openPanel, panelHeight, extraPanels, togglePanel };
});

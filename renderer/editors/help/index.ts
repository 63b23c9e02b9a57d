import { BookOpen } from 'lucide-vue-next';
import type { Command } from '../../base/commands';
import { defineViewer } from '../../documents/define-editor';
import { useTabs } from '../../documents/tabs';
import type { EditorModule } from '../../shell/editor-module';
import { MANUAL_COMMANDS } from './commands';
import { CONTENTS_PAGE, useHelpHistory } from './history';

const MANUAL_VIEWER = defineViewer({
  id: 'manual',
  icon: BookOpen,
  helpPage: CONTENTS_PAGE,
  loadView: () => import('./ManualView.vue'),
});

function openManual(page: string): Promise<void> {
  const history = useHelpHistory();
  // A user who comes back from an editor wants to go on reading where they were.
  if (history.current?.page !== page) history.visit({ page });
  return useTabs().open('', { editor: MANUAL_VIEWER, part: 'Manual' });
}

const pageCommand = (id: string, label: string, page: string): Command => ({
  id,
  label,
  menu: ['Help', 1],
  run: () => openManual(page),
});

const OPEN_CONTENTS = pageCommand('help.contents', 'Contents of the Manual', CONTENTS_PAGE);

const OPEN_EDITOR_HELP: Command = {
  id: 'help.editor',
  label: 'Help for This Editor',
  menu: ['Help', 1],
  keys: ['F1'],
  run: () => openManual(useTabs().active?.editor.helpPage ?? CONTENTS_PAGE),
};

export const HELP_MODULE: EditorModule = {
  editors: [MANUAL_VIEWER],
  commands: [
    OPEN_EDITOR_HELP,
    OPEN_CONTENTS,
    pageCommand('help.firstRom', 'Your First ROM', 'first-rom.md'),
    ...Object.values(MANUAL_COMMANDS),
  ],
  welcomeCards: [
    {
      title: 'Read the manual',
      summary: 'F1 opens the page for the editor that you are in.',
      icon: BookOpen,
      command: OPEN_CONTENTS,
    },
  ],
};

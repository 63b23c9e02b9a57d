import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { useNotices } from './base/notices';
import { registerRemedyCommands } from './base/remedies';
import { EDITOR_MODULES } from './editors';
import { REMEDY_COMMANDS } from './editors/remedies';
import AppWindow from './shell/AppWindow.vue';
import { useCommandTable } from './shell/command-table';
import { registerEditorModules } from './shell/editor-module';
import { FILE_COMMANDS, TREE_COMMANDS } from './shell/file-commands';
import { useSession } from './shell/session';
import { SHELL_COMMANDS } from './shell/shell-commands';
import { CLIPBOARD_COMMANDS } from './widgets/clipboard-commands';
import './theme.css';

const app = createApp(AppWindow).use(createPinia());
// The tree's keys come first, so that F2 and Delete are its own while it has the focus.
useCommandTable().register(TREE_COMMANDS);
useCommandTable().register(Object.values(SHELL_COMMANDS));
useCommandTable().register(Object.values(FILE_COMMANDS));
useCommandTable().register(Object.values(CLIPBOARD_COMMANDS));
registerEditorModules(EDITOR_MODULES);
registerRemedyCommands(REMEDY_COMMANDS);

// Every error that nothing catches is shown to the user as a notice.
const { report } = useNotices();
app.config.errorHandler = (error) => report(error);
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  report(event.reason);
});

app.mount('#app');
void useSession().start();

import type { EditorModule } from '../shell/editor-module';
import { AC7_MODULE } from './ac7';
import { AUDIO_MODULE } from './audio';
import { DCS_MODULE } from './dcs';
import { SCENES_MODULE } from './dcs/scenes';
import { DEVICES_MODULE } from './devices';
import { FZ_MODULE } from './fz';
import { HELP_MODULE } from './help';
import { INSPECTOR_MODULE } from './inspector';
import { TBM_MODULE } from './tbm';
import { TEXT_MODULE } from './text';
import { VIRCON32_MODULE } from './vircon32';
import { WOPL_MODULE } from './wopl';
import { XM_MODULE } from './xm';

/** The first editor that accepts a file opens it, so the general ones (audio, text, inspector) come last. */
export const EDITOR_MODULES: readonly EditorModule[] = [
  DCS_MODULE,
  SCENES_MODULE,
  VIRCON32_MODULE,
  WOPL_MODULE,
  TBM_MODULE,
  AC7_MODULE,
  FZ_MODULE,
  DEVICES_MODULE,
  XM_MODULE,
  HELP_MODULE,
  AUDIO_MODULE,
  TEXT_MODULE,
  INSPECTOR_MODULE,
];

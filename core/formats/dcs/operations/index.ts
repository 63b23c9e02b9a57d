import { BALANCE } from './balance';
import { BUILD } from './build';
import { CHANGE_LEVEL, MEASURE_BALANCE, MIX_SCENE } from './mixing';
import { APPLY_PATCH, COMPARE, EXPORT_PATCH, EXTRACT } from './mod';
import { NAMES, READ_NAMES } from './names';
import { EXPORT_PACK, IMPORT_PACK } from './packs';
import { SPACE } from './space';
import { PLAY } from './play';
import { READ_STREAM_SOURCE } from './stream-source';
import { DESCRIBE_SCRIPT, FIND_MAIN, MEASURE_SET, OPEN_SET, PATCHED_SET, PREVIEW_STREAM, TRY_BUILD } from './studio';

export const OPERATIONS = {
  'dcs build': BUILD,
  'dcs play': PLAY,
  'dcs extract': EXTRACT,
  'dcs import-pack': IMPORT_PACK,
  'dcs export-pack': EXPORT_PACK,
  'dcs names': NAMES,
  'dcs space': SPACE,
  'dcs balance': BALANCE,
  'dcs compare': COMPARE,
  'dcs export-patch': EXPORT_PATCH,
  'dcs apply-patch': APPLY_PATCH,
  'dcs find-main': FIND_MAIN,
  'dcs describe-script': DESCRIBE_SCRIPT,
  'dcs try-build': TRY_BUILD,
  'dcs preview-stream': PREVIEW_STREAM,
  'dcs stream-source': READ_STREAM_SOURCE,
  'dcs open-set': OPEN_SET,
  'dcs measure-set': MEASURE_SET,
  'dcs patched-set': PATCHED_SET,
  'dcs read-names': READ_NAMES,
  'dcs mix-scene': MIX_SCENE,
  'dcs measure-balance': MEASURE_BALANCE,
  'dcs change-level': CHANGE_LEVEL,
};

import type { FileKind } from '../../base/file-types';

export const OPL_KINDS: readonly FileKind[] = [
  'opli',
  'sbi',
  'ins',
  'wopl',
  'woplx',
  'ibk',
  'op2',
  'wad',
  'tmb',
  'sb',
  'o3',
  'bnk',
  'op3',
  'ad',
];

import type { FileKind } from '../../base/file-types';

export const INSTRUMENT_KINDS: readonly FileKind[] = ['opli', 'sbi', 'ins'];
export const OPL_KINDS: readonly FileKind[] = [
  ...INSTRUMENT_KINDS,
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

/** Names the effects of the effect column and the volume column, and sorts them by what they change. */

export type EffectKind = 'volume' | 'pitch' | 'panning' | 'song' | 'other';

export interface Effect {
  readonly name: string;
  readonly kind: EffectKind;
}

type EffectTable = Readonly<Record<string, Effect>>;

const ofKind = (kind: EffectKind, names: Readonly<Record<string, string>>): EffectTable =>
  Object.fromEntries(Object.entries(names).map(([code, name]) => [code, { name, kind }]));

/** The keys are the effect's letter, and for E and X also the first digit of its parameter. */
const EFFECTS: EffectTable = {
  ...ofKind('pitch', {
    0: 'arpeggio',
    1: 'portamento up',
    2: 'portamento down',
    3: 'tone portamento',
    4: 'vibrato',
    E1: 'fine portamento up',
    E2: 'fine portamento down',
    E3: 'glissando',
    E4: 'vibrato waveform',
    E5: 'finetune',
    X1: 'extra fine portamento up',
    X2: 'extra fine portamento down',
  }),
  ...ofKind('volume', {
    5: 'tone portamento and volume slide',
    6: 'vibrato and volume slide',
    7: 'tremolo',
    A: 'volume slide',
    C: 'volume',
    E7: 'tremolo waveform',
    EA: 'fine volume slide up',
    EB: 'fine volume slide down',
    T: 'tremor',
  }),
  ...ofKind('panning', {
    8: 'panning',
    E8: 'coarse panning',
    P: 'panning slide',
  }),
  ...ofKind('song', {
    B: 'jump to an order',
    D: 'pattern break',
    E6: 'pattern loop',
    EE: 'pattern delay',
    F: 'speed or BPM',
    G: 'global volume',
    H: 'global volume slide',
  }),
  ...ofKind('other', {
    9: 'sample offset',
    E9: 'retrigger',
    EC: 'note cut',
    ED: 'note delay',
    K: 'key off',
    L: 'envelope position',
    R: 'retrigger and volume change',
  }),
};

/** The keys are the byte's first digit. */
const VOLUME_EFFECTS: EffectTable = {
  ...ofKind('volume', {
    6: 'volume slide down',
    7: 'volume slide up',
    8: 'fine volume slide down',
    9: 'fine volume slide up',
  }),
  ...ofKind('pitch', { A: 'vibrato speed', B: 'vibrato', F: 'tone portamento' }),
  ...ofKind('panning', { C: 'panning', D: 'panning slide left', E: 'panning slide right' }),
};

const UNKNOWN: Effect = { name: 'no FastTracker effect', kind: 'other' };
const SET_VOLUME: Effect = { name: 'volume', kind: 'volume' };
const LOWEST_VOLUME = 0x10;
const HIGHEST_VOLUME = 0x50;
const LETTER_COUNT = 36;

const letterOf = (value: number): string => value.toString(LETTER_COUNT).toUpperCase();

/** Returns undefined for an empty column. */
export function effectOf(effect: number, parameter: number): Effect | undefined {
  if (effect === 0 && parameter === 0) return undefined;
  if (effect >= LETTER_COUNT) return UNKNOWN;
  return EFFECTS[letterOf(effect)] ?? EFFECTS[letterOf(effect) + letterOf(parameter >> 4)] ?? UNKNOWN;
}

/** Returns undefined for an empty column. */
export function volumeEffectOf(volume: number): Effect | undefined {
  if (volume < LOWEST_VOLUME) return undefined;
  return volume <= HIGHEST_VOLUME ? SET_VOLUME : (VOLUME_EFFECTS[letterOf(volume >> 4)] ?? UNKNOWN);
}

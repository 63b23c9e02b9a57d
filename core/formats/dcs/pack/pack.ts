/** A pack is a folder of loose sounds that PinMAME or a PinSound board plays in place of a game's own. */
import { withoutAccents } from '../../../base/text/encoding';
import { hex } from '../../../base/text/wording';
import { TRACK_ROLES } from '../track/set-tracks';

export const PACK_KINDS = ['altsound', 'g-sound', 'pinsound'] as const;
export type PackKind = (typeof PACK_KINDS)[number];

export const TABLE_FILES = { 'g-sound': 'g-sound.csv', altsound: 'altsound.csv' } as const;
export const SETTINGS_FILE = 'altsound.ini';
export const ALTSOUND_COLUMNS = ['ID', 'CHANNEL', 'DUCK', 'GAIN', 'LOOP', 'STOP', 'NAME', 'FNAME'] as const;
export const G_SOUND_COLUMNS = ['ID', 'TYPE', 'GAIN', 'DUCKING_PROFILE', 'FNAME'] as const;
export const SOUND_FOLDERS = ['music', 'jingle', 'single', 'sfx', 'voice'] as const;
export type SoundFolder = (typeof SOUND_FOLDERS)[number];

/** One row of a table, or one file of a folder. */
export interface PackEntry {
  /** These two say where the entry stands, for messages. */
  readonly file: string;
  readonly place?: string;
  readonly number: number;
  readonly name?: string;
  /** This is the sound's file as the pack writes it. */
  readonly written: string;
  /** It is absent if that file is not there. */
  readonly path?: string;
  /** It is absent where the kind of pack cannot say. */
  readonly loops?: boolean;
  /** These two are percentages. `musicKept` is negative if the music is paused. */
  readonly gain: number;
  readonly musicKept: number;
  readonly stopsMusic: boolean;
}

/** Returns the percentage of its volume that the music keeps when it is turned down by this many levels. */
export const musicKeptBy = (ducking: number): number => Math.round(100 * 0.9733 ** ducking);

const MAX_NAME_LENGTH = 40;

/** Returns a name as it may stand in a file's name on any system, and in a table that has no quoting. */
export const plainName = (name: string): string =>
  (
    withoutAccents(name)
      .replaceAll("'", '')
      .match(/[a-z\d]+/gi) ?? []
  )
    .join('_')
    .slice(0, MAX_NAME_LENGTH);

/** A track that has no name is called by its role and its number. */
export const fallbackName = (role: string, number: number): string => `${role}_${hex(number, 4)}`;
export const isFallbackName = (name: string): boolean =>
  new RegExp(`^(${TRACK_ROLES.join('|')})_[\\dA-F]{4}$`).test(name);

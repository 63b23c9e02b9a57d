import { SONG_RATE } from '../../audio/song';
import type { Tags } from '../../audio/tags';
import { warning, type Finding } from '../../base/problems/problem';
import type { Format } from '../../contracts/format';
import { choiceOption } from '../../contracts/options';
import { describeXm, verifyXm } from './describe';
import { mendXm, openXm } from './mend';
import { SongHeader, isXm, textOf, writeXm } from './module';
import { notesOf } from './notes';
import { IT, MOD, S3M } from './played/formats';
import { renderXm } from './render';
import { warnOfIgnoredSong } from './song-list';
import { timelineOf, timelinesOf } from './timeline';
import { toVariant, VARIANTS, type Variant } from './variants';

const LOSSES: Readonly<Partial<Record<Variant, string>>> = {
  adpcm: 'ADPCM loses some of the sound of 8-bit samples, and FastTracker cannot read it',
  stripped: 'a stripped file has no names for instruments and samples, and no message, and few players read it',
};

export interface XmOptions {
  readonly variant?: Variant;
}

const XM_OPTIONS = {
  variant: choiceOption(VARIANTS, {
    purpose: '.xm output',
    description: 'The variant of the format to write. Only the regular one opens in every tracker.',
    byDefault: 'that of the input',
  }),
};

export const XM: Format<'xm', XmOptions> = {
  id: 'xm',
  title: 'XM module',
  extensions: ['.xm'],
  isSong: true,
  hasSongs: true,
  countSongs: (bytes) => timelinesOf(openXm({ bytes }), SONG_RATE).length,
  detect: isXm,
  describe: (input) => describeXm(openXm(input)),
  verify({ bytes }) {
    const { module, errors } = mendXm(bytes);
    return [...errors, ...verifyXm(module)];
  },
  readSound: (input, options) => renderXm(openXm(input), options),
  readNotes: (input, options) => notesOf(openXm(input), options),
  secondsOf: (bytes) => timelineOf(openXm({ bytes }), SONG_RATE).length / SONG_RATE,
  readTags(bytes): Tags {
    const title = textOf(bytes, SongHeader.title);
    return title ? { Title: title } : {};
  },
  writer: {
    accepts: (input) => input === XM,
    sources: 'an XM module',
    options: XM_OPTIONS,
    convert(source, options) {
      const { variant } = options;
      const module = openXm(source);
      const problem = variant && LOSSES[variant];
      const losses: Finding[] = problem ? [warning('lossy', problem, 'Keep the original.')] : [];
      return {
        bytes: writeXm(variant ? toVariant(module, variant) : module),
        findings: [...verifyXm(module), ...losses, ...warnOfIgnoredSong(options)],
      };
    },
  },
};

export const MODULE_FORMATS = [XM, S3M, IT, MOD] as const;

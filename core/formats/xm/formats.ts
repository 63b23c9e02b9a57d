import { SONG_RATE } from '../../audio/song';
import type { Tags } from '../../audio/tags';
import { warning, type Finding } from '../../base/problems/problem';
import type { Format } from '../../contracts/format';
import { choiceOption } from '../../contracts/options';
import { describeXm, verifyXm } from './describe';
import { SongHeader, isXm, readXm, textOf, writeXm } from './module';
import { notesOf } from './notes';
import { renderXm } from './render';
import { timelineOf } from './timeline';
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
  detect: isXm,
  describe: ({ bytes }) => describeXm(readXm(bytes)),
  verify: ({ bytes }) => verifyXm(readXm(bytes)),
  readSound: ({ bytes }, options) => renderXm(readXm(bytes), options),
  readNotes: ({ bytes }) => notesOf(readXm(bytes)),
  secondsOf: (bytes) => timelineOf(readXm(bytes), SONG_RATE).length / SONG_RATE,
  readTags(bytes): Tags {
    const title = textOf(bytes, SongHeader.title);
    return title ? { Title: title } : {};
  },
  writer: {
    accepts: (input) => input === XM,
    sources: 'an XM module',
    options: XM_OPTIONS,
    convert({ bytes }, { variant }) {
      const module = readXm(bytes);
      const problem = variant && LOSSES[variant];
      const losses: Finding[] = problem ? [warning('lossy', problem, 'Keep the original.')] : [];
      return {
        bytes: writeXm(variant ? toVariant(module, variant) : module),
        findings: [...verifyXm(module), ...losses],
      };
    },
  },
};

export const MODULE_FORMATS = [XM] as const;

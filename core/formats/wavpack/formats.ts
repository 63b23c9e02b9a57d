import { secondsIn } from '../../audio/sound';
import { inMemory } from '../../base/files/ranged';
import { asError, warning } from '../../base/problems/problem';
import { holdsSound, soundAtRate, type FileType, type Format, type Source } from '../../contracts/format';
import { SONG_OPTIONS } from '../../contracts/shared-options';
import { Flag } from './blocks';
import { planInPieces, verifyInPieces } from './in-pieces';
import { describeWavPack, readWavPack, surveyWavPack } from './read';
import { findFirstBlock } from './survey';
import { withoutLoopTags } from './tags';
import { Unpacking } from './unpacking';
import { writeWavPack } from './write';

/** A faultless WavPack file stays as it is, with its pictures and the header of its WAV file. */
function canBeCopied({ format, bytes, correction }: Source, rate: number | undefined): boolean {
  if (format !== WAVPACK || correction) return false;
  const { survey, faults } = new Unpacking(inMemory(bytes));
  return faults.length === 0 && [undefined, survey.sampleRate].includes(rate);
}

export const WAVPACK: Format<'wavpack'> = {
  id: 'wavpack',
  title: 'WavPack audio',
  extensions: ['.wv'],
  detect: (bytes) => findFirstBlock(inMemory(bytes)) >= 0,
  describe: ({ bytes, correction, onWarning }) => describeWavPack(bytes, correction, onWarning),
  verify({ bytes, correction }) {
    const { flags, faults } = surveyWavPack(bytes);
    if (!(flags & Flag.Dsd))
      return verifyInPieces({ whole: inMemory(bytes), correction: correction && inMemory(correction) });
    return [
      ...faults.map(asError),
      warning('unsupported', 'its blocks are valid, but its DSD audio was not decoded', 'wvunpack -v checks that.'),
    ];
  },
  readSound: ({ bytes, correction, onWarning }) => readWavPack(bytes, correction, onWarning),
  secondsOf: (bytes) => secondsIn(surveyWavPack(bytes)),
  readTags: (bytes) => surveyWavPack(bytes).tags,
  planInPieces,
  writer: {
    accepts: holdsSound,
    options: { rate: SONG_OPTIONS.rate },
    async convert(source, options) {
      const { bytes } = source;
      if (canBeCopied(source, options.rate)) return { bytes, findings: [] };
      const sound = await soundAtRate(source, options);
      const tags = (await source.format.readTags?.(bytes)) ?? {};
      // Loop tags count samples at the source's rate. The stored WAV header has the loop at the new one.
      const kept = options.rate === undefined ? tags : withoutLoopTags(tags);
      return { bytes: writeWavPack(sound, kept, bytes), findings: [] };
    },
  },
};

/** A hybrid WavPack file is lossless together with this, which lies beside it. */
export const WAVPACK_CORRECTION: FileType<'wavpack-correction'> = {
  id: 'wavpack-correction',
  title: 'WavPack correction file',
  extensions: ['.wvc'],
};

import { isAiff, readAiff } from '../../audio/aiff';
import { describeSound } from '../../audio/describe';
import { isFlac, readFlac, readFlacHeader } from '../../audio/flac';
import { writeFlac } from '../../audio/flac-writer';
import { totalSeconds } from '../../audio/join-sounds';
import { asWarnings, type OnFinding } from '../../audio/mending';
import { readMp3, scanMp3 } from '../../audio/mp3';
import { isMp3 } from '../../audio/mp3-frames';
import { isOgg, readOgg, scanOgg, taggedFileOf } from '../../audio/ogg';
import { withSampleRate } from '../../audio/sample-rate';
import { forEachBlock, type Sound } from '../../audio/sound';
import { readCommonTags, type Tags } from '../../audio/tags';
import { isWav, mendWav, writeWav } from '../../audio/wav';
import { holdsMpeg, readAnyWav } from '../../audio/wav-mpeg';
import { hasErrors, type Finding } from '../../base/problems/problem';
import {
  holdsSound,
  soundAtRate,
  type Eventually,
  type FileType,
  type Format,
  type Input,
} from '../../contracts/format';
import { SONG_OPTIONS } from '../../contracts/shared-options';

interface AudioCodec {
  readonly detect: (bytes: Uint8Array) => boolean;
  readonly read: (bytes: Uint8Array, onFinding: OnFinding) => Eventually<Sound>;
  /** It reads the lengths of the file's parts without decoding, and gives 0 if the file does not state one. */
  readonly survey?: (bytes: Uint8Array) => readonly Pick<Sound, 'length' | 'sampleRate'>[];
  readonly readTags?: (bytes: Uint8Array) => Promise<Tags>;
}

function audioFormat<Id extends string>(type: FileType<Id>, codec: AudioCodec): Format<Id> {
  const { detect, read, survey, readTags = readCommonTags } = codec;
  const readSound = ({ bytes, onWarning }: Input): Eventually<Sound> => read(bytes, asWarnings(onWarning));
  return {
    ...type,
    detect,
    readTags,
    readSound,
    secondsOf: survey && ((bytes) => totalSeconds(survey(bytes))),
    describe: async (input) => describeSound(await readSound(input), await readTags(input.bytes)),
    async verify({ bytes }) {
      const findings: Finding[] = [];
      forEachBlock(await read(bytes, (finding) => findings.push(finding)), () => undefined);
      return findings;
    },
  };
}

/** Reads a file that is to be written in its own format, which only a file without faults may be by copying it. */
async function readForCopy(
  read: AudioCodec['read'],
  { bytes, onWarning }: Input,
): Promise<{ sound: Sound; isIntact: boolean }> {
  const findings: Finding[] = [];
  const sound = await read(bytes, (finding) => findings.push(finding));
  findings.forEach(asWarnings(onWarning));
  return { sound, isIntact: !hasErrors(findings) };
}

export const WAV: Format<'wav'> = {
  ...audioFormat({ id: 'wav', title: 'WAV audio', extensions: ['.wav'] }, { detect: isWav, read: readAnyWav }),
  writer: {
    accepts: holdsSound,
    options: { rate: SONG_OPTIONS.rate },
    async convert(source, options) {
      const { bytes, format } = source;
      if (format !== WAV || holdsMpeg(bytes))
        return { bytes: writeWav(await soundAtRate(source, options)), findings: [] };
      const { sound, isIntact } = await readForCopy(readAnyWav, source);
      const { rate = sound.sampleRate } = options;
      if (rate !== sound.sampleRate) return { bytes: writeWav(withSampleRate(sound, rate)), findings: [] };
      // A copy keeps the chunks that Romsmith does not read.
      return { bytes: isIntact ? bytes : mendWav(bytes), findings: [] };
    },
  },
};

export const AIFF = audioFormat(
  { id: 'aiff', title: 'AIFF audio', extensions: ['.aiff', '.aif', '.aifc'] },
  { detect: isAiff, read: readAiff },
);

export const FLAC: Format<'flac'> = {
  ...audioFormat(
    { id: 'flac', title: 'FLAC audio', extensions: ['.flac'] },
    { detect: isFlac, read: readFlac, survey: (bytes) => [readFlacHeader(bytes)] },
  ),
  writer: {
    accepts: holdsSound,
    options: { rate: SONG_OPTIONS.rate },
    async convert(source, options) {
      const { bytes, format } = source;
      const own = format === FLAC ? await readForCopy(readFlac, source) : undefined;
      const sound = own
        ? withSampleRate(own.sound, options.rate ?? own.sound.sampleRate)
        : await soundAtRate(source, options);
      // A copy keeps the pictures and the tags that Romsmith does not read.
      if (own?.isIntact && sound === own.sound) return { bytes, findings: [] };
      const findings: Finding[] = [];
      return { bytes: writeFlac(sound, await format.readTags?.(bytes), (finding) => findings.push(finding)), findings };
    },
  },
};

export const OGG = audioFormat(
  { id: 'ogg', title: 'Ogg Vorbis or Opus audio', extensions: ['.ogg', '.oga', '.opus'] },
  { detect: isOgg, read: readOgg, survey: scanOgg, readTags: (bytes) => readCommonTags(taggedFileOf(bytes)) },
);

export const MP3 = audioFormat(
  { id: 'mp3', title: 'MP3 audio', extensions: ['.mp3'] },
  { detect: isMp3, read: readMp3, survey: scanMp3 },
);

/** Audio and video in any container that Romsmith does not read itself. The system's ffmpeg decodes its first sound. */
import { describeSound } from '../../audio/describe';
import type { Sound } from '../../audio/sound';
import { readCommonTags } from '../../audio/tags';
import { readWav } from '../../audio/wav';
import { asError, InputError, warning, type Finding } from '../../base/problems/problem';
import type { Format, Input } from '../../contracts/format';
import { containerOf } from './containers';

async function decode({ bytes, decodeMedia }: Input): Promise<{ sound: Sound; findings: Finding[] }> {
  const { title, demuxer } = containerOf(bytes)!;
  const decoded = await decodeMedia?.(bytes, demuxer);
  if (!decoded) {
    throw new InputError({
      code: 'unsupported',
      problem: `this is ${title}, which Romsmith reads only through ffmpeg`,
      remedy: 'Install ffmpeg, drop the file on an editor in the app, or save it as WAV or FLAC.',
    });
  }
  const sound = readWav(decoded.wav);
  const { complaint } = decoded;
  return {
    // A lossy codec has no exact samples to keep.
    sound: { ...sound, pcm: decoded.isLossless ? sound.pcm : undefined, encoding: `${decoded.codec} in ${title}` },
    findings: complaint
      ? [warning('malformed', `ffmpeg found a fault in it: ${complaint}`, 'Listen for a gap, or copy the file again.')]
      : [],
  };
}

const readSound = async (input: Input): Promise<Sound> => (await decodeAsMedia(input)).sound;

export const MEDIA: Format<'media'> = {
  id: 'media',
  title: 'Audio or video',
  extensions: ['.m4a'],
  readOnlyExtensions: [
    '.mp4',
    '.m4b',
    '.m4r',
    '.m4v',
    '.mov',
    '.3gp',
    '.3ga',
    '.aac',
    '.amr',
    '.caf',
    '.webm',
    '.weba',
    '.mkv',
    '.mka',
    '.ogv',
    '.spx',
    '.wma',
    '.wmv',
    '.asf',
    '.avi',
    '.flv',
    '.mpg',
    '.mpeg',
    '.vob',
    '.mts',
    '.m2ts',
    '.ac3',
    '.eac3',
    '.dts',
    '.ra',
    '.rm',
    '.au',
    '.snd',
    '.w64',
    '.voc',
    '.8svx',
    '.ape',
    '.tta',
    '.tak',
    '.shn',
    '.mpc',
    '.dsf',
    '.dff',
  ],
  detect: (bytes) => containerOf(bytes) !== undefined,
  readSound,
  readTags: readCommonTags,
  describe: async (input) => describeSound(await readSound(input), await readCommonTags(input.bytes)),
  verify: async (input) => (await decode(input)).findings.map(asError),
};

/** Decodes a file once. The format that it returns reads, describes and verifies that file without decoding it again. */
export async function decodeAsMedia(input: Input): Promise<{ sound: Sound; format: Format }> {
  const { sound, findings } = await decode(input);
  for (const finding of findings) input.onWarning?.(finding);
  const format: Format = {
    ...MEDIA,
    readSound: () => sound,
    describe: async () => describeSound(sound, await readCommonTags(input.bytes)),
    verify: () => findings.map(asError),
  };
  return { sound, format };
}

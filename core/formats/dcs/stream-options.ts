/** The options with which a sound is encoded as a stream. */
import { choiceOption, flagOption, groupOption, numberOption, required, type Option } from '../../contracts/options';
import { SONG_OPTIONS } from '../../contracts/shared-options';
import { MAX_BIT_RATE, MIN_BIT_RATE } from './script/parameters';
import { EFFORTS } from './stream/encoder/effort';
import { DEFAULT_QUALITY, MAX_QUALITY, MIN_QUALITY } from './stream/encoder/options';
import { STREAM_FORMATS } from './stream/frame';

const purpose = '.dcs output';

const LOOP: Option<'yes' | 'single-pass'> = {
  ...choiceOption(['yes', 'single-pass'], {
    purpose,
    description: "Makes the sound's end run seamlessly into its start.",
  }),
  kind: 'flag',
  flagValue: 'yes',
};

export const STREAM_OPTIONS = {
  format: choiceOption(STREAM_FORMATS, {
    purpose,
    description: "The stream format that the game's firmware plays.",
    byDefault: '1994, or that of a .dcs input',
  }),
  type: choiceOption([0, 1], {
    purpose,
    description: 'The stream type.',
    byDefault: 'whichever is better for the sound',
  }),
  quality: numberOption({
    min: MIN_QUALITY,
    max: MAX_QUALITY,
    allowsFraction: true,
    purpose,
    description: `The quality, from ${MIN_QUALITY} to ${MAX_QUALITY}. A higher one takes more room.`,
    byDefault: String(DEFAULT_QUALITY),
  }),
  bitRate: numberOption({
    min: MIN_BIT_RATE,
    max: MAX_BIT_RATE,
    allowsFraction: true,
    quantity: 'bitRate',
    flag: 'bitrate',
    purpose,
    description: 'The highest average bit rate, like 96kbps. The stream gets the best quality that stays within it.',
  }),
  maxBytes: numberOption({
    min: 1,
    max: 2 ** 30,
    allowsFraction: true,
    quantity: 'bytes',
    purpose,
    description:
      'The largest size of the stream, without its 36-byte file header. It gets the best quality that stays within it.',
  }),
  effort: choiceOption(EFFORTS, {
    purpose,
    description: 'How long the encoder searches for a better result.',
    byDefault: 'normal',
  }),
  loop: LOOP,
};

const amount = (min: number, max: number, description: string): Option<number> =>
  numberOption({ min, max, allowsFraction: true, description });

const MAX_EDIT_SECONDS = 10_000;

const EDITS = {
  start: amount(0, MAX_EDIT_SECONDS, 'The second at which the sound starts.'),
  end: amount(0, MAX_EDIT_SECONDS, 'The second at which it ends.'),
  loopStart: amount(0, MAX_EDIT_SECONDS, 'The second at which its loop starts, after an intro.'),
  trimSilence: amount(-120, 0, 'The level in dBFS below which its start and end are cut off.'),
  fadeIn: amount(0, MAX_EDIT_SECONDS, 'The seconds over which it fades in.'),
  fadeOut: amount(0, MAX_EDIT_SECONDS, 'The seconds over which it fades out.'),
  loudness: amount(-70, 0, 'The loudness to bring it to, in LUFS.'),
  gain: amount(-96, 48, 'A gain in dB.'),
};

/** These are all the settings that a script can give a stream. */
export const SOURCE_SETTINGS = required(
  groupOption(
    {
      ...STREAM_OPTIONS,
      format: required(STREAM_OPTIONS.format),
      subtype: choiceOption([0, 3], { description: 'The subtype of a 1994 stream of type 1.' }),
      section: choiceOption(['intro', 'loop'], { description: 'The part to take of a sound that marks a loop.' }),
      transcode: flagOption({ description: 'Encodes a stream again, even if it could be used as it is.' }),
      measuresLoudness: flagOption({ description: 'Measures the loudness of the result.' }),
      edits: groupOption(EDITS, 'What is done to the sound before it is encoded.'),
      song: groupOption(
        { song: SONG_OPTIONS.song, chips: SONG_OPTIONS.chips, bank: { ...SONG_OPTIONS.bank, mayLieOutside: true } },
        'How a song is rendered.',
      ),
    },
    'How the sound is encoded.',
  ),
);

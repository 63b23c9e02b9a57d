/** The options that several formats and operations share. */
import * as z from 'zod/mini';
import { SONG_RATE } from '../audio/song';
import { parseNumber } from '../base/text/typed-numbers';
import { customOption, numberOption, pathOption, textOption, type Option } from './options';

const MAX_CHANNELS = 16;

export const SONG_OPTIONS = {
  song: numberOption({
    min: 1,
    max: 256,
    purpose: 'reading a song or an FZ dump',
    description: 'Which of its songs, variations or voices to use, counting from 1.',
    byDefault: '1',
  }),
  seconds: numberOption({
    min: 0.001,
    max: 36_000,
    allowsFraction: true,
    quantity: 'seconds',
    purpose: 'rendering a song',
    description: 'The length to render. The song is cut there, or its loop repeats until then.',
    byDefault: 'once through',
  }),
  rate: numberOption({
    min: 1000,
    max: 768_000,
    quantity: 'hertz',
    valueName: 'hz',
    purpose: 'rendering a song, and WAV, FLAC, WavPack, .vsnd or FZ output',
    description: 'The sample rate, like 22050 or 44.1kHz.',
    byDefault: `the sound's own, ${SONG_RATE} for a song, and 44100 for .vsnd`,
  }),
  channels: customOption<readonly number[]>(z.array(z.int().check(z.gte(1), z.lte(MAX_CHANNELS))), {
    valueName: 'list',
    purpose: 'importing notes to TrackerBoy, or rendering its songs',
    description: 'The channels to import or render, like 1,2,4.',
    byDefault: 'all',
    expected: `a list of channels from 1 to ${MAX_CHANNELS}, like 1,2,4`,
    typeName: 'number[]',
    parse: (text) => text.split(',').map((each) => parseNumber(each)),
  }),
  bank: pathOption({
    purpose: 'rendering notes through an OPL3',
    description: 'The OPL bank whose instruments play the notes.',
    byDefault: "Romsmith's own",
  }),
  chips: numberOption({
    min: 1,
    max: 16,
    purpose: 'rendering notes through an OPL3',
    description: 'How many OPL3 chips share the notes.',
    byDefault: '1',
  }),
  chords: textOption({
    purpose: 'playing a rhythm',
    description: 'The chords to play, one to a bar or several between bar lines, like "C Am F G" or "C | Dm7 G7".',
  }),
  sections: textOption({
    purpose: 'playing a rhythm',
    description: 'The sections to play, like "intro v1 f1 v2 ending".',
    byDefault: 'the intro, then a variation',
  }),
};

export const TO_VERSION = numberOption({
  min: 1,
  max: 3,
  purpose: 'WOPL, OPLI and TrackerBoy output',
  description: 'The version of the format to write: 1 to 3, or for TrackerBoy 1 or 2.',
  byDefault: 'that of the input',
});

/** Only `convert` groups its options by what they are for. */
export const withoutPurpose = <Value>(option: Option<Value>): Option<Value> => ({ ...option, purpose: undefined });

export const OUTPUT_RATE: Option<number> = { ...withoutPurpose(SONG_OPTIONS.rate), byDefault: "the sound's own" };

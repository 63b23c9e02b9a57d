import * as z from 'zod/mini';
import { monoSound } from '../../../audio/sound';
import { withSampleRate } from '../../../audio/sample-rate';
import { writeWav } from '../../../audio/wav';
import { asWarning, inFileAsync, InputError, warning } from '../../../base/problems/problem';
import { parseTrackNumber } from '../../../base/text/typed-numbers';
import { hex } from '../../../base/text/wording';
import { UsageError } from '../../../contracts/check-options';
import { defineCommand } from '../../../contracts/operation';
import {
  choiceOption,
  customOption,
  listOf,
  numberOption,
  outputFile,
  pathOption,
  required,
} from '../../../contracts/options';
import { OUTPUT_RATE } from '../../../contracts/shared-options';
import { WAV } from '../../common-audio/formats';
import type { Reply } from '../board/board';
import { MAX_VOLUME } from '../board/mixer';
import { MAX_RENDERED_FRAMES, OPEN_ENDED_SECONDS, type TimedBytes } from '../board/perform';
import { describeSeconds } from '../describe';
import { describeTrackNumber, MAX_TRACK_NUMBER } from '../rom/program';
import type { RomSet } from '../rom/rom-set';
import { checkChips } from '../rom/verify';
import { warnOfOverflows, type Overflow } from '../scene/overflows';
import { FRAME_LENGTH, SAMPLE_RATE } from '../stream/frame';
import { ENGINES, playOn, type Performance } from './engines';
import { openSetOrScript, SET_OR_SCRIPT } from './open-set';
import { loadScene } from './scene-type';
import type { DcsContext } from './services';

const MAX_LISTED_TRACKS = 12;
const CUT_SCENE = `it was still playing ${OPEN_ENDED_SECONDS} s after its last command, and was cut there`;

export interface DcsPlayResult {
  readonly output: string;
  /** A frame lasts 7.68 ms. */
  readonly frames: number;
  /** These are the bytes that the board sent to the game, with the frame of each. */
  readonly replies: readonly Reply[];
  readonly isStillPlaying: boolean;
  /** These are the stretches in which the mix overflows the board. */
  readonly overflows: readonly Overflow[];
}

const TRACK = customOption(z.int().check(z.gte(0), z.lte(MAX_TRACK_NUMBER)), {
  valueName: 'n',
  description: 'A track to start in frame 0, like 300, $012C or 012C.',
  expected: `a track from 0 to ${describeTrackNumber(MAX_TRACK_NUMBER)}`,
  typeName: 'number',
  parse(text, warn) {
    const track = parseTrackNumber(text);
    if (track.warning) warn(track.warning);
    return track.value;
  },
});

export const SEND = customOption<TimedBytes>(
  z.object({
    frame: z.int().check(z.gte(0), z.lt(MAX_RENDERED_FRAMES)),
    bytes: z.array(z.int().check(z.gte(0), z.lte(0xff))),
  }),
  {
    valueName: 'frame:hexbytes',
    description: 'Bytes to send to the board before that frame, like 30:0002 or 200:55AAC03F.',
    expected: 'a frame within the first hour and whole hexadecimal bytes, like 30:0002',
    typeName: '{ frame: number; bytes: number[] }',
    parse(text) {
      const [, frame, digits] = /^(\d+):(?:\$|0x)?((?:[\da-f]{2} ?)+)$/i.exec(text) ?? [];
      return digits ? { frame: Number(frame), bytes: digits.match(/\w\w/g)!.map((byte) => parseInt(byte, 16)) } : text;
    },
  },
);

function checkTracks(set: RomSet, numbers: readonly number[]): void {
  const absent = numbers.find((number) => set.trackPointer(number) === undefined);
  if (absent === undefined) return;
  const known = set.trackNumbers().map(describeTrackNumber);
  const some = known.slice(0, MAX_LISTED_TRACKS).join(' ') + (known.length > MAX_LISTED_TRACKS ? ' and more' : '');
  throw new InputError({
    code: 'not-found',
    problem: `there is no track ${describeTrackNumber(absent)}`,
    remedy: `It has ${some || 'none'}. Write hexadecimal as 0x10.`,
  });
}

export const PLAY = defineCommand({
  summary: 'Record what the board plays when it is sent commands.',
  input: {
    set: SET_OR_SCRIPT,
    output: required(outputFile('The sound file to write. Its extension chooses the format, which is otherwise WAV.')),
    track: listOf(TRACK),
    send: listOf(SEND),
    scene: pathOption({ description: 'A scene, whose timed commands are sent to the board.' }),
    frames: numberOption({
      min: 1,
      max: MAX_RENDERED_FRAMES,
      description: 'How many frames of 7.68 ms to record, up to an hour.',
      byDefault: `until the scene's End, until silence, or until ${OPEN_ENDED_SECONDS} s after the last command`,
    }),
    volume: numberOption({
      min: 0,
      max: MAX_VOLUME,
      description: `The master volume, from 0 to ${MAX_VOLUME}. A real board starts at 103.`,
      byDefault: String(MAX_VOLUME),
    }),
    rate: { ...OUTPUT_RATE, byDefault: `the board's own, ${SAMPLE_RATE}` },
    engine: choiceOption(ENGINES, {
      description:
        "What plays the set: a model of the board, the set's own firmware on an emulated board (dsp), or an installed MAME.",
      byDefault: 'model',
    }),
  },
  command: {
    arguments: ['set'],
    examples: [
      'game.zip --track 012C -o callout.wav',
      'game.dcsrom --track 1 --send 130:0002 -o mix.wv',
      'game.dcsrom --track 1 --engine dsp -o booted.wav',
      'game.dcsrom --scene multiball.dcsscene -o multiball.wav --json',
    ],
  },
  async run(input, context: DcsContext): Promise<DcsPlayResult> {
    const { output, track = [], send = [], volume = MAX_VOLUME, rate = SAMPLE_RATE, engine = 'model' } = input;
    const file = input.set[0]!;
    const sends = [...track.map((number) => ({ frame: 0, bytes: [number >> 8, number & 0xff] })), ...send];
    if (sends.length === 0 && input.frames === undefined && input.scene === undefined)
      throw new UsageError({ problem: 'is missing', remedy: 'Name a track to play, or bytes to send.' }, 'track');
    const opened = await openSetOrScript(input.set, context);
    const { set } = opened;
    const scene = input.scene === undefined ? undefined : loadScene(input.scene, opened.readDirectory(), context);
    const performance: Performance = {
      set,
      sends: [...sends, ...(scene?.commands ?? [])],
      volume,
      frames: input.frames ?? scene?.frameCount,
      warnOfOverflows: scene && ((overflows) => warnOfOverflows(overflows, scene.tracks, input.scene!)),
    };
    context.progress(`Playing ${file}`);
    const { samples, replies, findings, isStillPlaying, overflows } = await inFileAsync(file, () => {
      context.report(checkChips(set.chips, set.firmware).map(asWarning), file);
      checkTracks(set, track);
      return playOn(engine, performance, context.host);
    });
    await context.write(output, writeWav(withSampleRate(monoSound(samples, SAMPLE_RATE), rate)), WAV);
    context.report(findings, file);
    const frames = samples.length / FRAME_LENGTH;
    const wasCut = isStillPlaying && performance.frames === undefined;
    if (scene && wasCut) context.report([warning('questionable', CUT_SCENE, 'Give it an End line.')], input.scene);
    return { output, frames, replies, isStillPlaying, overflows };
  },
  report({ output, frames, replies, isStillPlaying }, input) {
    const wasCut = isStillPlaying && input.frames === undefined && input.scene === undefined;
    const remark = wasCut ? '; it was still playing, and can be recorded for more frames' : '';
    return [
      ...replies.map(({ frame, byte }) => `frame ${frame}: data port $${hex(byte, 2)}`),
      `Wrote ${output}: ${describeSeconds(frames)}${remark}.`,
    ].join('\n');
  },
  json: (result) => result,
});

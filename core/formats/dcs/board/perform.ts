import type { RomSet } from '../rom/rom-set';
import { FRAME_LENGTH, FRAME_SECONDS } from '../stream/frame';
import { SoundBoard, type Reply } from './board';

export const MAX_RENDERED_FRAMES = Math.round(3600 / FRAME_SECONDS);
/** If no length is given and the sound does not end, playing stops this long after the last command. */
export const OPEN_ENDED_SECONDS = 60;

export interface TimedBytes {
  readonly frame: number;
  readonly bytes: readonly number[];
}

export interface RenderedSet {
  readonly samples: Int16Array;
  readonly replies: readonly Reply[];
  /** This counts the frames in which the board's arithmetic overflowed. */
  readonly overflows: number;
  readonly isStillPlaying: boolean;
}

/** Says which bytes are due in each frame, and when playing ends. The live board and a rendering both follow it. */
export class SendSchedule {
  /** Playing lasts this many frames at most. */
  readonly limit: number;
  private readonly sends: readonly TimedBytes[];
  private next = 0;

  /** Without `frameCount`, playing ends when the board falls silent. */
  constructor(
    sends: readonly TimedBytes[],
    private readonly frameCount?: number,
  ) {
    this.sends = sends.toSorted((a, b) => a.frame - b.frame);
    const openEndedLimit = (this.sends.at(-1)?.frame ?? 0) + Math.round(OPEN_ENDED_SECONDS / FRAME_SECONDS);
    this.limit = frameCount ?? Math.min(MAX_RENDERED_FRAMES, openEndedLimit);
  }

  /** Call this once for each frame, in order. */
  takeBytes(frame: number): number[] {
    const first = this.next;
    while (this.sends[this.next]?.frame === frame) this.next++;
    return this.sends.slice(first, this.next).flatMap(({ bytes }) => bytes);
  }

  /** Tells whether the frame that the board is about to render, and has been sent the bytes of, is the last. */
  isLastFrame(board: SoundBoard): boolean {
    // One more frame is rendered after the board falls idle, to finish the overlap of the last one.
    const hasFallenSilent = this.frameCount === undefined && this.next === this.sends.length && board.isIdle;
    return hasFallenSilent || board.frame + 1 >= this.limit;
  }
}

/** Plays a set from power-on while a host sends it commands: for `frameCount` frames, or else until it falls silent. */
export function renderSet(
  set: RomSet,
  sends: readonly TimedBytes[],
  volume: number,
  frameCount?: number,
  onMix?: SoundBoard['onMix'],
): RenderedSet {
  const board = new SoundBoard(set);
  board.volume = volume;
  board.onMix = onMix;
  const schedule = new SendSchedule(sends, frameCount);
  const samples = new Int16Array(schedule.limit * FRAME_LENGTH);
  for (let isOver = schedule.limit === 0; !isOver;) {
    board.send(schedule.takeBytes(board.frame));
    isOver = schedule.isLastFrame(board);
    board.render(samples, board.frame * FRAME_LENGTH);
  }
  return {
    samples: samples.subarray(0, board.frame * FRAME_LENGTH),
    replies: board.replies,
    overflows: board.synthesizer.overflows,
    isStillPlaying: !board.isIdle,
  };
}

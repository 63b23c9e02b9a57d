/** These messages pass between the window and the audio thread that runs the board. */
import type { NamedFile } from '../../../core/base/archives/zip';
import type { Reply } from '../../../core/formats/dcs/board/board';
import type { Incident } from '../../../core/formats/dcs/board/circuit';
import type { TimedBytes } from '../../../core/formats/dcs/board/perform';
import type { Take } from '../../../core/formats/dcs/scene/write-scene';

export const BOARD_PROCESSOR = 'dcs-board';

/** The model imitates what a firmware does. The DSP runs the set's own firmware on the emulated processor. */
export type Engine = 'model' | 'dsp';

export interface Replay {
  readonly sends: readonly TimedBytes[];
  /** Without this, the replay ends when the board falls silent. */
  readonly frameCount?: number;
  /** The frames before this one are run without being heard. */
  readonly firstHeardFrame: number;
}

export type BoardRequest =
  /** Chooses what is heard, and resets the board. */
  | { readonly kind: 'engine'; readonly engine: Engine }
  /** A twin is a second set, which gets every command too, so that it can be heard in place of the first at any moment. */
  | { readonly kind: 'load'; readonly chips: readonly NamedFile[]; readonly twinChips?: readonly NamedFile[] }
  | { readonly kind: 'hear'; readonly hearsTwin: boolean }
  /** Stops a track, if it is still running on that channel. */
  | { readonly kind: 'silence'; readonly track: number; readonly channel: number }
  | { readonly kind: 'send'; readonly bytes: readonly number[] }
  /** Plays a stream by itself on channel 0. */
  | { readonly kind: 'audition'; readonly pointer: number; readonly frameCount: number }
  /** Resets the board, and plays a scene at full volume. Any later reset ends it. */
  | ({ readonly kind: 'replay' } & Replay)
  /** Resets the board, and notes what it is sent until the next `reset`, `replay` or `eject`. */
  | { readonly kind: 'record' }
  | { readonly kind: 'reset' | 'eject' };

/** Unlike a state, an event is never outdated. A recording in which nothing was played has no take. */
export type BoardEvent = { readonly event: 'replayed' } | { readonly event: 'recorded'; readonly take?: Take };

export interface ChannelState {
  readonly track?: number;
  /** This is the index of the instruction that the track is waiting to run. */
  readonly step?: number;
  readonly stream?: number;
  readonly level: number;
  readonly gain: number;
}

/** The counts go on through a reset, and start afresh with new chips or another engine. */
export interface DspState {
  /** These two are shares of a frame's cycles: the most since the last state, and the most of all. */
  readonly load: number;
  readonly peakLoad: number;
  readonly lateFrames: number;
  readonly incidents: readonly Incident[];
}

export interface BoardState {
  /** This counts the requests that the board has received, so that an outdated state can be recognised. */
  readonly requestsSeen: number;
  readonly frame: number;
  readonly volume: number;
  readonly channels: readonly ChannelState[];
  /** These are the board's replies since the last state. */
  readonly replies: readonly Reply[];
  readonly hasOverflowed: boolean;
  readonly isIdle: boolean;
  /** This is present while the DSP is the engine. */
  readonly dsp?: DspState;
  /** A stream that is played by itself is always heard from the model. */
  readonly isAuditioning: boolean;
  /** This is the frame that a replay has reached. */
  readonly replayFrame?: number;
  readonly recording?: { readonly frame: number; readonly commandCount: number };
  readonly error?: string;
}

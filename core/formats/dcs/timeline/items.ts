/** What a timeline shows. Times are frames, counted from the one in which the board starts the track. */
import type { Span } from '../../../base/problems/source-file';
import type { TimelineStream } from './stream-catalog';

export type MarkType =
  | 'loop'
  /** The end of a loop's body, from where it goes round again or goes on. */
  | 'loop-end'
  | 'reply'
  /** A reply that the timer of 1993a firmware sends by itself. */
  | 'timer'
  | 'queue'
  /** A deferred track has been left waiting. */
  | 'defer'
  | 'start-deferred'
  | 'variable'
  | 'stop'
  | 'end';

export type ItemDetails =
  | { readonly kind: 'track' }
  | { readonly kind: 'wait'; readonly isForever: boolean }
  /** An endless stream has Infinity passes. */
  | { readonly kind: 'stream'; readonly stream: TimelineStream; readonly passes: number }
  /** The item lasts as long as its fade. The levels are the channel's, as the sum of all tracks, before and after. */
  | { readonly kind: 'level'; readonly from: number; readonly level: number }
  /** The value is the byte, the track, the channel, the variable's value or the loop's count, if there is one. */
  | { readonly kind: 'mark'; readonly type: MarkType; readonly value?: number };

export interface ItemPlace {
  /** The id stays the same while an edit only moves the item. */
  readonly id: string;
  /** This is the lane. It is not the track's own channel if the step acts on another. */
  readonly channel: number;
  readonly track: number;
  readonly start: number;
  end: number;
  /** This is the step in the script. The game's own tracks have none, and neither has an implied End. */
  readonly origin?: Span;
}

export type TimelineItem = ItemDetails & ItemPlace;

export type ItemOf<Kind extends TimelineItem['kind']> = TimelineItem & { readonly kind: Kind };

/** A channel is heard at this level from this frame until the next point. */
export interface LevelPoint {
  readonly frame: number;
  readonly level: number;
}

/**
 * `holds` means that a track stays on its channel in silence. `goes-on` means that all that still plays is repeating,
 * and `too-long` that the timeline stops at one of its limits.
 */
export type Ending = 'ends' | 'holds' | 'goes-on' | 'too-long' | 'crashes';

export interface Timeline {
  /** The items are in the order in which the board comes to them. */
  readonly items: readonly TimelineItem[];
  /** Each channel has a curve, which starts at frame 0. */
  readonly levels: readonly (readonly LevelPoint[])[];
  readonly length: number;
  readonly ending: Ending;
  /** If the timeline goes on, its last this many frames repeat. */
  readonly period?: number;
  /** This says why the board would crash. */
  readonly fault?: string;
}

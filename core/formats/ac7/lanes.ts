/** The bends and controllers that a track can hold, each as a lane of values over time. */
import { clamp } from '../../base/clamp';
import { BEND_CENTRE, kindOf, Status, type Message } from '../../midi/messages';
import { Code, CONTROLLERS, type TrackEvent } from './events';
import { isInRange, type TickRange } from './time-grid';

export interface Lane {
  readonly name: string;
  readonly code: number;
  readonly min: number;
  readonly max: number;
  /** The lane has this value before its first event. */
  readonly rest: number;
}

export interface LanePoint {
  readonly tick: number;
  readonly value: number;
}

function controllerLane(name: string, controller: number, rest: number): Lane {
  const [code] = CONTROLLERS.find(([, each]) => each === controller)!;
  return { name, code, min: 0, max: 127, rest };
}

export const LANES: readonly Lane[] = [
  { name: 'Pitch bend', code: Code.Bend, min: -128, max: 127, rest: 0 },
  { name: 'Bend range', code: Code.BendRange, min: 0, max: 12, rest: 2 },
  controllerLane('Modulation', 1, 0),
  controllerLane('Expression', 11, 127),
  controllerLane('Cutoff', 74, 64),
  controllerLane('Resonance', 71, 64),
  controllerLane('Attack', 73, 64),
  controllerLane('Release', 72, 64),
];

export const isLaneEvent = ({ code }: TrackEvent): boolean => LANES.some((lane) => lane.code === code);

/** A bend is stored as a signed byte. */
export const pointsOf = (events: readonly TrackEvent[], lane: Lane): LanePoint[] =>
  events
    .filter(({ code }) => code === lane.code)
    .map(({ tick, value }) => ({ tick, value: lane.min < 0 ? (value << 24) >> 24 : value }));

export const valueAt = (events: readonly TrackEvent[], lane: Lane, tick: number): number =>
  pointsOf(events, lane).findLast((point) => point.tick <= tick)?.value ?? lane.rest;

/** Replaces what a lane has in a range with points, which must be in order. A repeated value is left out. */
export function withPoints(
  events: readonly TrackEvent[],
  lane: Lane,
  range: TickRange,
  points: readonly LanePoint[],
): TrackEvent[] {
  const added = points
    .map(({ tick, value }) => ({ tick, code: lane.code, value: clamp(Math.round(value), lane.min, lane.max) & 255 }))
    .filter(({ value }, at, all) => value !== all[at - 1]?.value);
  const kept = events.filter(({ tick, code }) => code !== lane.code || !isInRange(tick, range));
  return [...kept, ...added].sort((a, b) => a.tick - b.tick);
}

/** Returns the lane and the value that a MIDI message sets, or undefined if a track cannot hold it. */
export function laneValueOf(message: Message): { lane: Lane; value: number } | undefined {
  const [, first = 0, second = 0] = message;
  if (kindOf(message) === Status.Bend) return { lane: LANES[0]!, value: (second * 128 + first - BEND_CENTRE) >> 6 };
  if (kindOf(message) !== Status.Control) return undefined;
  const code = CONTROLLERS.find(([, controller]) => controller === first)?.[0];
  const lane = LANES.find((each) => each.code === code);
  return lane && { lane, value: second };
}

/** Returns the value at a tick of the straight line between two points, which is level beyond them. */
export function valueOnLine(from: LanePoint, to: LanePoint, tick: number): number {
  const share = to.tick === from.tick ? 1 : clamp((tick - from.tick) / (to.tick - from.tick), 0, 1);
  return Math.round(from.value + (to.value - from.value) * share);
}

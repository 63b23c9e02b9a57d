/**
 * Works out when each row plays, and where the song loops. It follows only the effects that change time or position.
 */
import { chooseSong, type SongOptions } from '../../audio/song';
import { CELL_SIZE, cellsOf, patternAt } from './cells';
import { SongHeader, numberOf, ordersOf, type XmModule } from './module';

const Effect = { Jump: 0x0b, Break: 0x0d, Extended: 0x0e, Speed: 0x0f } as const;
const Extended = { Loop: 0x6, Delay: 0xe } as const;
const FIRST_BPM = 0x20;
export const MAX_SECONDS = 3600;

export interface PlayedRow {
  readonly order: number;
  readonly row: number;
  /** The start is counted in samples. */
  readonly start: number;
}

export interface Timeline {
  readonly rows: readonly PlayedRow[];
  readonly length: number;
  /** After its end, the song goes on from this sample. It has none if it runs on into an earlier song. */
  readonly loopStart?: number;
}

const rowKey = ({ order, row }: Pick<PlayedRow, 'order' | 'row'>): string => `${order}:${row}`;

/** Follows a song from an order until it repeats itself, or comes to one of the rows of the songs before it. */
function followSong(module: XmModule, sampleRate: number, firstOrder: number, earlierRows: Set<string>): Timeline {
  const field = (name: keyof typeof SongHeader): number => numberOf(module.header, SongHeader[name]);
  const channels = field('channels');
  const orders = field('songLength') > 0 ? ordersOf(module) : [0];
  const cells = new Map([...new Set(orders)].map((index) => [index, cellsOf(patternAt(module, index), channels)]));
  const loops = Array.from({ length: channels }, () => ({ row: 0, left: 0 }));
  const rows: PlayedRow[] = [];
  const visited = new Map<string, number>();
  let order = firstOrder;
  let row = 0;
  let speed = field('speed') || 6;
  let bpm = field('bpm') || 125;
  let now = 0;
  let firstRow = 0;
  for (;;) {
    if (order >= orders.length) order = field('restart') < orders.length ? field('restart') : 0;
    const pattern = patternAt(module, orders[order] ?? 0);
    if (row >= pattern.rows) row = 0;
    if (earlierRows.has(rowKey({ order, row }))) return { rows, length: now };
    const state = [order, row, ...loops.map(({ left }) => left)].join();
    if (visited.has(state) || now > MAX_SECONDS * sampleRate)
      return { rows, length: now, loopStart: visited.get(state) ?? 0 };
    visited.set(state, now);
    rows.push({ order, row, start: now });

    let jump: number | undefined;
    let breakRow: number | undefined;
    let loopRow: number | undefined;
    let delay: number | undefined;
    loops.forEach((loop, channel) => {
      const at = (row * channels + channel) * CELL_SIZE;
      const [effect, parameter = 0] = cells.get(orders[order]!)?.subarray(at + 3, at + CELL_SIZE) ?? [];
      const high = parameter >> 4;
      const low = parameter & 15;
      if (effect === Effect.Speed && parameter >= FIRST_BPM) bpm = parameter;
      else if (effect === Effect.Speed && parameter > 0) speed = parameter;
      else if (effect === Effect.Jump) {
        jump = parameter;
        breakRow = undefined;
      } else if (effect === Effect.Break) breakRow = high * 10 + low;
      else if (effect === Effect.Extended && high === Extended.Delay) delay = low;
      else if (effect === Effect.Extended && high === Extended.Loop) {
        if (low === 0) {
          loop.row = row;
          return;
        }
        loop.left = loop.left === 0 ? low : loop.left - 1;
        if (loop.left > 0) {
          loopRow = loop.row;
          // FastTracker forgets to clear the row that it went back to, so the next pattern starts there too.
          firstRow = loop.row;
        }
      }
    });
    now += speed * ((delay ?? 0) + 1) * Math.floor((sampleRate * 2.5) / bpm);
    if (jump !== undefined || breakRow !== undefined) {
      order = jump ?? order + 1;
      row = breakRow ?? 0;
      firstRow = 0;
    } else if (loopRow !== undefined) row = loopRow;
    else if (row + 1 < pattern.rows) row++;
    else {
      order++;
      row = firstRow;
      firstRow = 0;
    }
  }
}

/**
 * Lists a module's songs. As in libopenmpt, each further one begins at the first order that none has played. The search
 * ends once an hour of them has been found.
 */
export function timelinesOf(module: XmModule, sampleRate: number): Timeline[] {
  const timelines: Timeline[] = [];
  const playedRows = new Set<string>();
  const playedOrders = new Set<number>();
  const beginsSong = (pattern: number, order: number): boolean =>
    !playedOrders.has(order) && pattern < module.patterns.length;
  let totalLength = 0;
  let firstOrder = 0;
  while (firstOrder >= 0 && totalLength <= MAX_SECONDS * sampleRate) {
    const timeline = followSong(module, sampleRate, firstOrder, playedRows);
    for (const played of timeline.rows) {
      playedRows.add(rowKey(played));
      playedOrders.add(played.order);
    }
    timelines.push(timeline);
    totalLength += timeline.length;
    firstOrder = ordersOf(module).findIndex(beginsSong);
  }
  return timelines;
}

/** Returns the timeline of the song that the options choose, which is the first unless they say otherwise. */
export function timelineOf(module: XmModule, sampleRate: number, options: SongOptions = {}): Timeline {
  if (options.song === undefined) return followSong(module, sampleRate, 0, new Set());
  const timelines = timelinesOf(module, sampleRate);
  return timelines[chooseSong(options, timelines.length)]!;
}

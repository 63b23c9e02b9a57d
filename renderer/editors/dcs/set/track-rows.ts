/** The rows of the explorer's table of tracks: the game's own facts, or the mod's where it changes a track. */
import type { ScriptModel } from '../../../../core/formats/dcs/assist/model';
import type { TrackChangeKind } from '../../../../core/formats/dcs/assist/track-model';
import type { TrackOverview } from '../../../../core/formats/dcs/mod/overview';
import type { TrackMeasures, TrackOutline } from '../../../../core/formats/dcs/track/track-facts';
import { nameOf } from '../../../base/paths';

export type TrackFacts = TrackOutline & Partial<TrackMeasures>;

export interface TrackState {
  readonly original: TrackFacts;
  /** These are the facts of what the mod plays. They are the original's until a change has been built. */
  readonly facts: TrackFacts;
  readonly change?: TrackChangeKind;
  /** This is the file of the new sound. */
  readonly file?: string;
  /** This is the gain in dB of a sound that a `replaces track` gives. */
  readonly gain?: number;
}

type TrackChangeState = Pick<TrackState, 'change' | 'file' | 'gain'>;

export function trackStateOf(
  { outline }: TrackOverview,
  measures: TrackMeasures | undefined,
  changes: ReadonlyMap<number, TrackChangeState>,
  built: ReadonlyMap<number, TrackFacts>,
): TrackState {
  const original = { ...outline, ...measures };
  const isChanged = changes.has(outline.number) || changes.has(outline.leadsTo ?? -1);
  return { original, facts: (isChanged && built.get(outline.number)) || original, ...changes.get(outline.number) };
}

export function changesIn(model?: ScriptModel): Map<number, TrackChangeState> {
  const kept = (model?.keptTracks ?? []).filter(({ change }) => change);
  return new Map<number, TrackChangeState>([
    ...kept.map(({ number, change, file, gain }) => [number, { change, file, gain }] as const),
    ...(model?.tracks ?? []).map(({ number }) => [number, { change: 'rewritten' }] as const),
  ]);
}

export const describeChange = ({ change, file }: TrackState): string => (file ? nameOf(file) : (change ?? 'original'));

export interface SortableTrack {
  readonly name?: string;
  readonly state: TrackState;
}

/** Each column has the value that it sorts by. Rows without one come last. */
export const TRACK_COLUMNS = {
  Track: ({ state }) => state.facts.number,
  Name: ({ name }) => name?.replace(/^\W+/, '').toLowerCase(),
  Role: ({ state }) => state.original.role,
  Length: ({ state }) => state.facts.frameCount || undefined,
  Loudness: ({ state }) => state.facts.loudness,
  Bytes: ({ state }) => state.facts.bytes,
  Sound: ({ state }) => state.change && `${state.change} ${describeChange(state)}`,
} satisfies Record<string, (track: SortableTrack) => number | string | undefined>;

export interface TrackOrder {
  readonly column: keyof typeof TRACK_COLUMNS;
  readonly direction: 1 | -1;
}

export function sortTracks<Track extends SortableTrack>(
  tracks: readonly Track[],
  { column, direction }: TrackOrder,
): Track[] {
  const collator = new Intl.Collator(undefined, { numeric: true });
  return tracks.toSorted((first, second) => {
    const a = TRACK_COLUMNS[column](first);
    const b = TRACK_COLUMNS[column](second);
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    return direction * (typeof a === 'number' ? a - (b as number) : collator.compare(a, b as string));
  });
}

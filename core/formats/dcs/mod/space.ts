/** Accounts for every byte of a set's chips. */
import { sumOf } from '../../../base/sum';
import { CATALOG_SIZE, chipName, fromPointer, POINTER_SIZE } from '../rom/catalog';
import { allStreams } from '../rom/contents';
import { FreeSpace, type Extent } from '../rom/free-space';
import { essentialBytes, streamsOf } from '../rom/program';
import type { RomSet } from '../rom/rom-set';
import { LABEL_SIZE } from '../rom/write-set';
import { TRACK_ROLES, type SetTracks, type TrackRole } from '../track/set-tracks';

export interface ChipSpace {
  readonly socket: string;
  readonly size: number;
  /** This counts the firmware, the indexes and the tracks' programs, or a label. */
  readonly programs: number;
  readonly streams: number;
  /** No track leads to these bytes, but they are not blank. Only a repack uses them. */
  readonly unplayed: number;
  readonly free: number;
  readonly largestGap: number;
}

export interface SetSpace {
  readonly chips: readonly ChipSpace[];
  /** A stream that tracks of several roles play counts for the first of those. */
  readonly roles: readonly { readonly role: TrackRole; readonly trackCount: number; readonly bytes: number }[];
}

function programExtents(set: RomSet, { all, contents }: SetTracks): Extent[] {
  const sizes = new Map(
    all.map((track) => [set.trackPointer(track.number)!, essentialBytes(track, set.firmware).length]),
  );
  return [
    ...[...sizes].map(([pointer, size]) => ({ pointer, size })),
    ...[...contents.tables].map(([table, { length }]) => ({ pointer: set.tablePointer(table), size: 2 * length })),
    { pointer: set.catalog.trackIndex, size: set.catalog.trackCount * POINTER_SIZE },
    { pointer: set.catalog.tableIndex, size: contents.tables.size * POINTER_SIZE },
  ];
}

function spaceOfChips(set: RomSet, tracks: SetTracks): ChipSpace[] {
  const { firmware } = set;
  const programs = programExtents(set, tracks);
  const streams = allStreams(tracks.contents).map(({ pointer, bytes }) => ({ pointer, size: bytes.length }));
  const freeSpace = new FreeSpace(
    set,
    set.chips.map(({ size }) => size),
    [],
    [...programs, ...streams],
  );
  return set.chips.map(({ index, size, file }, at) => {
    const inChip = (extents: readonly Extent[]): number =>
      sumOf(extents.filter(({ pointer }) => fromPointer(firmware, pointer).chip === index).map((each) => each.size));
    const gaps = file ? freeSpace.gapsIn(at).map(({ offset, end }) => end - offset) : [];
    const counts = {
      programs: inChip(programs) + (index === 0 ? firmware.catalogOffset + CATALOG_SIZE : LABEL_SIZE),
      streams: inChip(streams),
      free: sumOf(gaps),
    };
    const unplayed = Math.max(0, size - counts.programs - counts.streams - counts.free);
    return { socket: chipName(firmware, index), size, ...counts, unplayed, largestGap: Math.max(0, ...gaps) };
  });
}

export function spaceOf(set: RomSet, tracks: SetTracks): SetSpace {
  const profiles = tracks.all.map((track) => tracks.profileOf(track));
  const uncounted = new Set(tracks.streams.keys());
  const roles = TRACK_ROLES.map((role) => {
    const own = profiles.filter((profile) => profile.role === role);
    const pointers = own.flatMap(({ track }) => streamsOf(track)).filter((pointer) => uncounted.delete(pointer));
    return { role, trackCount: own.length, bytes: sumOf(pointers.map((pointer) => tracks.streams.get(pointer)!.size)) };
  });
  return { chips: spaceOfChips(set, tracks), roles: roles.filter(({ trackCount }) => trackCount > 0) };
}

import { sumOf } from '../../../base/sum';
import { formatTable } from '../../../base/text/table';
import { grouped } from '../../../base/text/wording';
import { defineCommand } from '../../../contracts/operation';
import { describeSeconds } from '../describe';
import { spaceOf, type ChipSpace, type SetSpace } from '../mod/space';
import type { BuildReport } from '../project/report';
import { describeChipSize } from '../rom/catalog';
import { readContents } from '../rom/contents';
import { describeTrackNumber } from '../rom/program';
import { SetTracks } from '../track/set-tracks';
import { outlineTracks, type TrackOutline } from '../track/track-facts';
import { openSetOrScript, SET_OR_SCRIPT } from './open-set';
import type { DcsContext } from './services';

const TRACKS_LISTED = 20;
/** Fewer unplayed bytes than this are only the padding between streams. */
const UNPLAYED_WORTH_TELLING = 4096;

export interface DcsSpaceResult extends SetSpace {
  /** These are the tracks that play a stream, with the largest first. */
  readonly tracks: readonly (TrackOutline & { readonly name?: string })[];
}

/** A patch leaves the streams that it frees in the chips that it need not change, and can still use their room. */
function withRoomOfPatch(chip: ChipSpace, at: number, report?: BuildReport): ChipSpace {
  const freed = report ? Math.min(chip.unplayed, Math.max(0, chip.size - report.chips[at]!.used - chip.free)) : 0;
  return { ...chip, free: chip.free + freed, unplayed: chip.unplayed - freed };
}

function describeWaysToRoom({ chips }: SetSpace): string {
  const total = (field: 'free' | 'unplayed'): number => sumOf(chips.map((chip) => chip[field]));
  const repack =
    total('unplayed') >= UNPLAYED_WORTH_TELLING
      ? ` Repacking frees ${grouped(total('unplayed'))} more that no track plays.`
      : '';
  return `${grouped(total('free'))} bytes are free.${repack}\nReplacing a track, or Mute, frees its own bytes. Shrink encodes its streams smaller.`;
}

export const SPACE = defineCommand({
  summary: "Show what takes the space in a set's chips.",
  input: { set: SET_OR_SCRIPT },
  command: { arguments: ['set'], examples: ['dm_lx4.zip', 'remix/project.dcsrom --json'] },
  async run({ set: paths }, context: DcsContext): Promise<DcsSpaceResult> {
    const opened = await openSetOrScript(paths, context);
    const { set, report } = opened;
    const nameOf = opened.readNames();
    const tracks = new SetTracks(readContents(set), set.firmware);
    const { chips, roles } = spaceOf(set, tracks);
    return {
      chips: chips.map((chip, at) => withRoomOfPatch(chip, at, report)),
      roles,
      tracks: outlineTracks(tracks)
        .filter(({ bytes }) => bytes > 0)
        .sort((a, b) => b.bytes - a.bytes)
        .map((outline) => ({ ...outline, name: nameOf(outline.number) })),
    };
  },
  report(space) {
    const chips = space.chips.map(({ socket, size, programs, streams, unplayed, free }) => [
      socket,
      describeChipSize(size),
      ...[programs, streams, unplayed, free].map(grouped),
    ]);
    const roles = space.roles.map(({ role, trackCount, bytes }) => [role, grouped(trackCount), grouped(bytes)]);
    const tracks = space.tracks
      .slice(0, TRACKS_LISTED)
      .map(({ number, name = '', role, frameCount, bytes, ownBytes }) => [
        describeTrackNumber(number),
        name,
        role,
        describeSeconds(frameCount),
        grouped(bytes),
        grouped(ownBytes),
      ]);
    return [
      formatTable([['Chip', 'Size', 'Programs', 'Streams', 'Unplayed', 'Free'], ...chips]),
      formatTable([['Role', 'Tracks', 'Bytes'], ...roles]),
      formatTable([['Largest', 'Name', 'Role', 'Length', 'Bytes', 'Its own'], ...tracks]),
      describeWaysToRoom(space),
    ].join('\n\n');
  },
  json: (space) => space,
});

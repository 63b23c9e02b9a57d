/** The last step of a build reads the chips as a board would, and compares them with the plan. */
import { sameBytes, startsWith } from '../../../base/binary/equal';
import { hasErrors, InputError, type Finding } from '../../../base/problems/problem';
import type { CheckedParts } from '../../../contracts/format';
import { allTracks, readContents } from '../rom/contents';
import { essentialBytes, mapStreams } from '../rom/program';
import type { RomSet } from '../rom/rom-set';
import { DATA_ONLY_PROBLEM, verifySet } from '../rom/verify';
import type { Directory } from '../rom/write-set';

export interface OutputStream {
  readonly pointer: number;
  readonly bytes: Uint8Array;
  /** The stream was already broken in the prototype. */
  readonly isBroken: boolean;
  /** A patch left the stream where it was. */
  readonly hasStayed: boolean;
}

/** Returns, by address, the streams that were read to their last bit when they were encoded or taken over. */
const checkedStreamsOf = (streams: readonly OutputStream[]): Map<number, Uint8Array> =>
  new Map(streams.filter(({ isBroken }) => !isBroken).map(({ pointer, bytes }) => [pointer, bytes]));

/** Throws for a fault that the script has caused. A fault that the prototype already had is returned as a warning. */
export function checkOutput(
  set: RomSet,
  { tracks, tables }: Directory,
  streams: readonly OutputStream[],
): { findings: Finding[]; checkedStreams: CheckedParts } {
  const validStreams = checkedStreamsOf(streams);
  const contents = readContents(set, validStreams);
  const bytesOfTrack = new Map(allTracks(contents).map((track) => [track.number, essentialBytes(track, set.firmware)]));
  const areTracksAsPlanned =
    bytesOfTrack.size === tracks.length &&
    tracks.every((track) => {
      if (track.type === 'invalid') return true;
      const planned = mapStreams(track, (stream) => streams[stream]!.pointer);
      return sameBytes(essentialBytes(planned, set.firmware), bytesOfTrack.get(track.number)!);
    });
  const areStreamsAsPlanned = [...validStreams].every(([pointer, bytes]) => startsWith(set.bytesAt(pointer), bytes));
  const areTablesAsPlanned = [...tables].every(([table, entries]) =>
    entries.every((entry, at) => set.tableEntry(table, at) === entry),
  );
  if (!areTracksAsPlanned || !areStreamsAsPlanned || !areTablesAsPlanned)
    throw new Error('The chips do not read back as they were planned.');

  const scriptTrackNumbers = new Set(tracks.filter(({ origin }) => origin).map(({ number }) => number));
  const stayed = new Set(streams.filter(({ hasStayed }) => hasStayed).map(({ pointer }) => pointer));
  const findings = verifySet(set, contents);
  const newContents = {
    ...contents,
    tracks: contents.tracks.filter(({ number }) => scriptTrackNumbers.has(number)),
    streams: contents.streams.filter(({ pointer }) => !stayed.has(pointer)),
    faults: [],
  };
  const fault = hasErrors(findings) && verifySet(set, newContents).find(({ severity }) => severity === 'error');
  if (fault) {
    throw new InputError({
      ...fault,
      remedy: 'Nothing was written, since a board could not run it. Correct or replace that track.',
    });
  }
  const warnings = findings.flatMap((finding): Finding[] => {
    if (finding.severity === 'warning') return finding.problem === DATA_ONLY_PROBLEM ? [finding] : [];
    return [
      {
        ...finding,
        severity: 'warning',
        remedy: `The prototype has this fault too, and it is kept. ${finding.remedy}`,
      },
    ];
  });
  return { findings: warnings, checkedStreams: validStreams };
}

/** Describes stream files and ROM sets, for the `info` operation. */
import type { Description } from '../../base/text/description';
import { describeProblem, warning, type Finding } from '../../base/problems/problem';
import { counted, grouped, hex } from '../../base/text/wording';
import type { SetNames } from './mod/names';
import { chipName, describeChipSize, describePointer } from './rom/catalog';
import { readContents } from './rom/contents';
import { boardOf } from './rom/firmware';
import { describeFirmwareWithOrigin, firmwareOriginOf } from './rom/firmware-origin';
import { gameOf } from './rom/games';
import { describeTrackNumber, streamsOf } from './rom/program';
import type { RomSet } from './rom/rom-set';
import { noticesOfSet } from './rom/set-notices';
import { decodeStreams } from './stream/decode';
import type { StreamFile } from './stream/file';
import { FRAME_SECONDS } from './stream/frame';
import { typeOfKind, type StreamKind } from './stream/header';
import { measureStream, type StreamFacts } from './stream/stream-reader';
import { SetTracks } from './track/set-tracks';
import {
  describeLoudness,
  measuresOf,
  outlineTracks,
  type TrackMeasures,
  type TrackOutline,
} from './track/track-facts';

const SUBTYPES: Partial<Record<StreamKind, number>> = { '1994 Type 1.0': 0, '1994 Type 1.3': 3 };

export const describeSeconds = (frames: number): string => `${(frames * FRAME_SECONDS).toFixed(2)} s`;
export const bitRateOf = (bytes: number, frames: number): number => Math.round((bytes * 8) / (frames * FRAME_SECONDS));

function streamData({ preamble: { kind, frameCount }, size }: StreamFacts): Record<string, unknown> {
  const subtype = SUBTYPES[kind] ?? null;
  const seconds = Number((frameCount * FRAME_SECONDS).toFixed(5));
  return {
    kind,
    type: typeOfKind(kind),
    subtype,
    frames: frameCount,
    seconds,
    bytes: size,
    bitRate: bitRateOf(size, frameCount),
  };
}

export function describeStreamFile({ stream, format }: StreamFile): Description {
  const facts = measureStream(stream, format);
  const { kind, frameCount } = facts.preamble;
  return {
    data: { version: format, ...streamData(facts) },
    facts: [
      ['Kind', `${kind}, for ${format} firmware`],
      ['Length', `${describeSeconds(frameCount)}, ${counted(frameCount, 'frame')}`],
      ['Size', `${grouped(facts.size)} bytes, ${grouped(bitRateOf(facts.size, frameCount))} bit/s`],
    ],
  };
}

/** Warns if a valid stream is too loud for the board. This decodes it, and so takes longer than reading it does. */
export function checkHeadroom({ stream, format }: StreamFile, { wraps }: StreamFacts, place?: string): Finding[] {
  const { overflows } = decodeStreams([stream], format);
  const problems: string[] = [];
  if (wraps > 0) problems.push(`${counted(wraps, 'coefficient')} wrap at 16 bits`);
  if (overflows > 0) problems.push(`the board overflows in ${counted(overflows, 'frame')} at full volume and level`);
  const remedy = 'Listen for crackle; if there is any, lower its mixing level or encode it again.';
  return problems.map((problem) => warning('too-loud', problem, remedy, place));
}

type NamedTrackFacts = TrackOutline & TrackMeasures & { readonly name?: string };

/** Measuring the tracks' loudness reads every frame of the set, and so takes longer than all the rest. */
export function describeSetWithTracks(set: RomSet, names: SetNames): Description {
  const contents = readContents(set);
  const tracks = new SetTracks(contents, set.firmware);
  const facts = outlineTracks(tracks).map((outline) => ({
    ...outline,
    ...measuresOf(tracks, outline.number),
    name: names.tracks[describeTrackNumber(outline.number)],
  }));
  const description = describeSet(set, contents, new Map(facts.map((each) => [each.number, each])));
  const rows = facts.map(({ number, name = '', role, frameCount, loops, loudness, bytes }) => [
    describeTrackNumber(number),
    name.replace(/\p{Cc}/gu, ' '),
    role,
    frameCount > 0 ? describeSeconds(frameCount) : '-',
    loops ? 'loops' : '',
    describeLoudness(loudness),
    grouped(bytes),
  ]);
  const heading = ['Track', 'Name', 'Role', 'Length', '', 'Loudness', 'Bytes'];
  return { ...description, tables: description.tables!.toSpliced(1, 0, [heading, ...rows]) };
}

function trackData(facts: NamedTrackFacts | undefined): Record<string, unknown> {
  if (!facts) return {};
  const { name = null, role, frameCount, loops, loudness = null, ducking, bytes } = facts;
  return {
    name,
    role,
    frames: frameCount,
    seconds: Number((frameCount * FRAME_SECONDS).toFixed(5)),
    loops,
    loudness,
    ducking,
    bytes,
  };
}

export function describeSet(
  set: RomSet,
  { tracks, streams, faults } = readContents(set),
  trackFacts?: ReadonlyMap<number, NamedTrackFacts>,
): Description {
  const { firmware, signature } = set;
  const firmwareOrigin = firmwareOriginOf(set.u2);
  const game = gameOf(signature);
  const chips = set.chips.map(({ index, size, checksum, file, isIntact }) => {
    const fault = file ? 'damaged' : 'missing';
    const state = isIntact ? 'intact' : fault;
    return { socket: chipName(firmware, index), file: file?.name ?? null, size, checksum, state };
  });
  const tracksOfStream = new Map<number, Set<string>>(streams.map(({ pointer }) => [pointer, new Set()]));
  for (const track of tracks)
    for (const pointer of streamsOf(track)) tracksOfStream.get(pointer)?.add(describeTrackNumber(track.number));
  const otherFiles = set.otherFiles.map(({ name }) => name);
  return {
    data: {
      board: boardOf(firmware).name,
      firmware: firmware.family,
      hasFirmware: firmwareOrigin !== 'none',
      firmwareOrigin,
      channels: firmware.channelCount,
      signature,
      game: game ?? null,
      chips,
      tracks: tracks.map((track) => ({
        number: track.number,
        type: track.type,
        channel: track.channel,
        streams: streamsOf(track),
        ...trackData(trackFacts?.get(track.number)),
      })),
      streams: streams.map((stream) => ({ address: stream.pointer, ...streamData(stream) })),
      unreadable: faults.length,
      otherFiles,
      otherRevisions: set.otherRevisions,
    },
    facts: [
      ...(game ? [['Game', game] as const] : []),
      ['Signature', signature],
      ['Firmware', describeFirmwareWithOrigin(firmware, firmwareOrigin)],
      ['Contents', `${counted(tracks.length, 'track')}, ${counted(streams.length, 'stream')}`],
      ...(faults.length > 0 ? [['Unreadable', `${faults.length} more; verify the set to list them`] as const] : []),
      ...(otherFiles.length > 0 ? [['Other files', otherFiles.join(', ')] as const] : []),
      ...noticesOfSet(set).map((notice) => ['Note', describeProblem(notice)] as const),
    ],
    tables: [
      [
        ['Chip', 'File', 'Size', 'Checksum', 'State'],
        ...chips.map((chip) => [
          chip.socket,
          chip.file ?? '',
          describeChipSize(chip.size),
          `$${hex(chip.checksum, 4)}`,
          chip.state,
        ]),
      ],
      [
        ['Stream', 'Kind', 'Length', 'Bytes', 'Tracks'],
        ...streams.map(({ pointer, preamble, size }) => [
          describePointer(pointer),
          preamble.kind,
          describeSeconds(preamble.frameCount),
          grouped(size),
          [...tracksOfStream.get(pointer)!].join(' '),
        ]),
      ],
    ],
  };
}

/** Describes a set for the window that browses it, as plain data. */
import type { Description } from '../../../base/text/description';
import type { Finding } from '../../../base/problems/problem';
import { describeSet } from '../describe';
import { describePointer } from '../rom/catalog';
import { allStreams } from '../rom/contents';
import { firmwareOriginOf, type FirmwareOrigin } from '../rom/firmware-origin';
import { streamsOf } from '../rom/program';
import { readContentsCached } from '../rom/remembered-contents';
import type { RomSet } from '../rom/rom-set';
import { verifySet } from '../rom/verify';
import type { StreamKind } from '../stream/header';
import { SetTracks } from '../track/set-tracks';
import { outlineTracks, type TrackOutline } from '../track/track-facts';
import { disassemble, type Listing } from './disassemble';
import { disassemblyContextOf } from './extract';
import { namesKey } from './names';
import { spaceOf, type SetSpace } from './space';

export interface TrackOverview extends Listing {
  readonly number: number;
  readonly channel: number;
  readonly isDeferred: boolean;
  readonly streams: readonly number[];
  readonly isBroken: boolean;
  readonly outline: TrackOutline;
}

export interface StreamOverview {
  readonly pointer: number;
  readonly size: number;
  /** This is absent for a broken stream. */
  readonly facts?: { readonly kind: StreamKind; readonly frameCount: number };
}

export interface SetOverview {
  readonly description: Description;
  readonly findings: readonly Finding[];
  readonly channelCount: number;
  readonly firmwareOrigin: FirmwareOrigin;
  readonly namesKey: string;
  readonly musicChannel: number;
  readonly otherRevisions: readonly string[];
  readonly space: SetSpace;
  readonly tracks: readonly TrackOverview[];
  readonly streams: readonly StreamOverview[];
}

export function overviewOf(set: RomSet): SetOverview {
  const contents = readContentsCached(set);
  const tracks = new SetTracks(contents, set.firmware);
  const outlines = outlineTracks(tracks);
  const words = disassemblyContextOf(set, contents, describePointer);
  const facts = new Map(
    contents.streams.map(({ pointer, preamble: { kind, frameCount } }) => [pointer, { kind, frameCount }]),
  );
  return {
    description: { ...describeSet(set, contents), data: {} },
    findings: verifySet(set, contents),
    channelCount: set.firmware.channelCount,
    firmwareOrigin: firmwareOriginOf(set.u2),
    namesKey: namesKey(set),
    musicChannel: tracks.musicChannel,
    otherRevisions: set.otherRevisions,
    space: spaceOf(set, tracks),
    tracks: tracks.all.map((track, at) => ({
      outline: outlines[at]!,
      number: track.number,
      channel: track.channel,
      ...disassemble(track, words),
      isDeferred: track.type === 'deferred' || track.type === 'indirect',
      streams: [...new Set(streamsOf(track))],
      isBroken: contents.brokenTracks.includes(track),
    })),
    streams: allStreams(contents).map(({ pointer, bytes }) => ({
      pointer,
      size: bytes.length,
      facts: facts.get(pointer),
    })),
  };
}

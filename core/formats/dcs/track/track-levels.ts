/** Follows a track's mixing levels through its sound, to tell how loud it is and how far it turns the music down. */
import { Mixer } from '../board/mixer';
import type { SetStream } from '../rom/contents';
import type { Firmware } from '../rom/firmware';
import { setsLevel, type Track } from '../rom/program';
import { MAX_FRAMES } from '../stream/frame';
import { levelsOf, loudnessOfFrames, type StreamLevels } from '../stream/levels';
import { actionsThrough } from './timeline';
import type { Segment, TrackSound } from './track-sound';

/** A longer track is measured by its first 17 minutes. */
const MAX_MEASURED_FRAMES = 2 * MAX_FRAMES;
export const WAVEFORM_POINTS = 48;

/** Calls `visit` for each stretch of frames in which the levels hold still. */
function followLevels(
  track: Track,
  sound: TrackSound,
  firmware: Firmware,
  visit: (mixer: Mixer, start: number, end: number) => void,
): void {
  const end = Math.min(sound.end, MAX_MEASURED_FRAMES);
  const mixer = new Mixer(firmware);
  const changes = actionsThrough(sound.timeline, 2).filter(
    ({ action }) => setsLevel(action.opcode) && Math.max(action.operands[0]!, track.channel) < firmware.channelCount,
  );
  for (let frame = 0, next = 0, fadesEnd = 0; frame < end;) {
    for (; changes[next]?.frame === frame; next++) {
      const { opcode, operands } = changes[next]!.action;
      mixer.change(track.channel, opcode, operands);
      fadesEnd = Math.max(fadesEnd, frame + (operands[2] ?? 0));
    }
    mixer.endFrame();
    const until = frame < fadesEnd ? frame + 1 : Math.min(end, changes[next]?.frame ?? end);
    visit(mixer, frame, until);
    frame = until;
  }
}

/** Returns the most levels by which the track lowers a channel. */
export function duckingOf(track: Track, sound: TrackSound, channel: number, firmware: Firmware): number {
  let lowest = 0;
  if (channel < firmware.channelCount)
    followLevels(track, sound, firmware, (mixer) => (lowest = Math.min(lowest, mixer.levelOf(channel))));
  return Math.abs(lowest);
}

export interface TrackLevels {
  /** This is the track's loudness in LUFS, at its own mixing levels and full volume. It is absent for silence. */
  readonly loudness?: number;
  /** A single stream must have this loudness to sound as loud as all of the track does, at the same levels. */
  readonly streamLoudness?: number;
  /** These are RMS levels from 0 to 1, evenly spaced over the track. */
  readonly waveform: readonly number[];
}

const finiteOrUndefined = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

function waveformOf(powers: Float32Array): number[] {
  return Array.from({ length: WAVEFORM_POINTS }, (_, point) => {
    const start = Math.floor((point * powers.length) / WAVEFORM_POINTS);
    const end = Math.ceil(((point + 1) * powers.length) / WAVEFORM_POINTS);
    return Math.sqrt(powers.subarray(start, end).reduce((sum, power) => sum + power, 0) / Math.max(1, end - start));
  });
}

export function measureTrack(
  track: Track,
  sound: TrackSound,
  streams: ReadonlyMap<number, SetStream>,
  firmware: Firmware,
): TrackLevels {
  const frameCount = Math.min(sound.end, MAX_MEASURED_FRAMES);
  const segments = sound.segments.filter(
    ({ stream, channel }) => streams.has(stream) && channel < firmware.channelCount,
  );
  const gains = new Map(
    [...new Set(segments.map(({ channel }) => channel))].map((each) => [each, new Float32Array(frameCount)]),
  );
  followLevels(track, sound, firmware, (mixer, start, end) => {
    for (const [channel, byFrame] of gains) byFrame.fill(mixer.gains[channel]!, start, end);
  });
  const mix = (some: readonly Segment[], kind: keyof StreamLevels, hasLevels: boolean): Float32Array => {
    const mixed = new Float32Array(frameCount);
    for (const { stream, channel, start, end } of some) {
      const powers = levelsOf(streams.get(stream)!.bytes, firmware.format)[kind];
      const gain = gains.get(channel)!;
      for (let frame = start; frame < Math.min(end, frameCount); frame++)
        mixed[frame]! += powers[(frame - start) % powers.length]! * (hasLevels ? gain[frame]! ** 2 : 1);
    }
    return mixed.subarray(sound.start);
  };
  const loudnessOf = (some: readonly Segment[], hasLevels: boolean): number =>
    loudnessOfFrames(mix(some, 'weightedPowers', hasLevels));
  const main = segments.filter(({ channel }) => channel === sound.channel);
  const loudness = loudnessOf(segments, true);
  const shareOfOtherChannels = main.length < segments.length ? loudness - loudnessOf(main, true) : 0;
  return {
    loudness: finiteOrUndefined(loudness),
    streamLoudness: finiteOrUndefined(loudnessOf(main, false) + shareOfOtherChannels),
    waveform: waveformOf(mix(segments, 'powers', true)),
  };
}

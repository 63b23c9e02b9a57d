/** Tells what each track of a set is for, by reading its program. */
import { tryOrUndefined } from '../../../base/problems/problem';
import { allTracks, type SetContents, type SetStream } from '../rom/contents';
import type { Firmware } from '../rom/firmware';
import { instructionsOf, Op, type Track } from '../rom/program';
import { timelineOf } from './timeline';
import { duckingOf } from './track-levels';
import { soundOf, type TrackSound } from './track-sound';

/**
 * `music` repeats on the music's channel, a `jingle` stops the music and plays once, and a `callout` turns the music
 * down. A `deferred` track names the next music, and a `control` track plays nothing.
 */
export const TRACK_ROLES = ['music', 'jingle', 'callout', 'effect', 'deferred', 'control'] as const;
export type TrackRole = (typeof TRACK_ROLES)[number];

const MAX_TRACKS_FOLLOWED = 16;

export interface TrackProfile {
  readonly track: Track;
  readonly role: TrackRole;
  /** This track holds the sound that is heard first. It is another one if this track only defers or queues. */
  readonly source?: { readonly track: Track; readonly sound: TrackSound };
  /** The source starts in this frame. */
  readonly sourceStart: number;
  /** This is the length once through, with the tracks that take over from this one. It is 0 if nothing is heard. */
  readonly frameCount: number;
  /** If the sound never stops, it goes back from its end to this frame. */
  readonly loopStart?: number;
  /** The track turns the music down by this many levels. */
  readonly ducking: number;
  readonly stopsMusic: boolean;
}

type HeardSound = Pick<TrackProfile, 'source' | 'sourceStart' | 'frameCount' | 'loopStart'>;

export class SetTracks {
  readonly all: readonly Track[];
  readonly streams: ReadonlyMap<number, SetStream>;
  private readonly byNumber: ReadonlyMap<number, Track>;
  private readonly sounds = new Map<Track, TrackSound | undefined>();
  private knownMusicChannel: number | undefined;

  constructor(
    readonly contents: SetContents,
    readonly firmware: Firmware,
  ) {
    this.all = allTracks(contents);
    this.byNumber = new Map(this.all.map((track) => [track.number, track]));
    this.streams = new Map(contents.streams.map((stream) => [stream.pointer, stream]));
  }

  track(number: number): Track | undefined {
    return this.byNumber.get(number);
  }

  /** Throws if the program is too long to follow. A stream that cannot be read counts as one frame long. */
  readSound(track: Track): TrackSound | undefined {
    if (!this.sounds.has(track))
      this.sounds.set(
        track,
        soundOf(track, (pointer) => this.streams.get(pointer)?.preamble.frameCount ?? 1),
      );
    return this.sounds.get(track);
  }

  soundOf(track: Track): TrackSound | undefined {
    return tryOrUndefined(() => this.readSound(track));
  }

  /** Games play their music on channel 0. If a set has no loop there, its longest loop shows where the music is. */
  get musicChannel(): number {
    if (this.knownMusicChannel === undefined) {
      const loops = this.all
        .flatMap((track) => this.soundOf(track) ?? [])
        .filter(({ loopStart }) => loopStart !== undefined);
      const longest = loops.find(({ channel }) => channel === 0) ?? loops.sort((a, b) => b.end - a.end)[0];
      this.knownMusicChannel = longest?.channel ?? 0;
    }
    return this.knownMusicChannel;
  }

  /** Returns the track that goes on where this one leaves off, and the frame of this one in which that starts. */
  private successorOf(track: Track): { track: Track; frame: number } | undefined {
    const at = (number: number | undefined, frame: number): ReturnType<SetTracks['successorOf']> => {
      const next = this.byNumber.get(number ?? -1);
      return next && { track: next, frame };
    };
    if (track.type === 'deferred') return at(track.target, 0);
    if (track.type === 'indirect') return at(this.contents.tables.get(track.table)?.[0], 0);
    const sound = this.soundOf(track);
    const actions = (sound?.timeline ?? tryOrUndefined(() => timelineOf(track)))?.actions ?? [];
    // A queued track starts one frame later.
    const queued = actions.flatMap(
      ({ frame, action }) => (action.opcode === Op.Queue && at(action.operands[0], frame + 1)) || [],
    );
    return queued.find((next) =>
      sound ? next.track.type === 'program' && next.track.channel === track.channel : this.soundOf(next.track),
    );
  }

  private heardSoundOf(commanded: Track): HeardSound {
    const starts = new Map<Track, number>();
    let heard: HeardSound = { sourceStart: 0, frameCount: 0 };
    for (let track = commanded, now = 0; starts.size < MAX_TRACKS_FOLLOWED;) {
      starts.set(track, now);
      const sound = this.soundOf(track);
      if (sound) {
        const loopStart = sound.loopStart === undefined ? undefined : now + sound.loopStart;
        const first = heard.source ? heard : { source: { track, sound }, sourceStart: now };
        heard = { ...first, frameCount: now + sound.end, loopStart };
      }
      const next = this.successorOf(track);
      if (!next) break;
      now += next.frame;
      if (starts.has(next.track))
        return heard.source ? { ...heard, frameCount: now, loopStart: starts.get(next.track) } : heard;
      track = next.track;
    }
    return heard;
  }

  profileOf(track: Track): TrackProfile {
    const { musicChannel } = this;
    const heard = this.heardSoundOf(track);
    const speaker = heard.source?.track ?? track;
    const stopsMusic =
      speaker.type === 'program' &&
      ((heard.source?.sound.channel ?? speaker.channel) === musicChannel ||
        instructionsOf(speaker).some(({ opcode, operands }) => opcode === Op.Stop && operands[0] === musicChannel));
    const ducking =
      heard.source && !stopsMusic ? duckingOf(speaker, heard.source.sound, musicChannel, this.firmware) : 0;
    const isDeferred = track.type === 'deferred' || track.type === 'indirect';
    const role = isDeferred ? 'deferred' : roleOfSound({ ...heard, stopsMusic, ducking });
    return { track, role, ...heard, ducking, stopsMusic };
  }
}

/** Returns the role of what is heard, which for a deferred track is that of the track that it leads to. */
export function roleOfSound({
  source,
  loopStart,
  stopsMusic,
  ducking,
}: Omit<TrackProfile, 'track' | 'role'>): Exclude<TrackRole, 'deferred'> {
  if (!source) return 'control';
  if (stopsMusic) return loopStart === undefined ? 'jingle' : 'music';
  return ducking > 0 ? 'callout' : 'effect';
}

/** Writes a set's tracks as a pack. Each sound is recorded at its track's own levels, so every gain is 100. */
import { monoSound } from '../../../audio/sound';
import type { Sound } from '../../../audio/sound';
import { writeWav } from '../../../audio/wav';
import type { NamedFile } from '../../../base/archives/zip';
import { encodeText } from '../../../base/text/encoding';
import { hex } from '../../../base/text/wording';
import { instructionsOf, Op } from '../rom/program';
import { FRAME_LENGTH, SAMPLE_RATE } from '../stream/frame';
import { roleOfSound, type TrackProfile } from '../track/set-tracks';
import {
  ALTSOUND_COLUMNS,
  fallbackName,
  G_SOUND_COLUMNS,
  musicKeptBy,
  plainName,
  SETTINGS_FILE,
  TABLE_FILES,
} from './pack';
import type { PackKind, SoundFolder } from './pack';

const SILENCE = monoSound(new Int16Array(4 * FRAME_LENGTH), SAMPLE_RATE);
const FOLDER_DIGITS = 6;

type SoundRole = ReturnType<typeof roleOfSound>;

const G_SOUND_TYPES: Readonly<Record<SoundRole, string>> = {
  music: 'music',
  jingle: 'solo',
  callout: 'callout',
  effect: 'sfx',
  control: 'solo',
};
const FOLDERS: Readonly<Record<SoundRole, SoundFolder>> = {
  music: 'music',
  jingle: 'single',
  callout: 'voice',
  effect: 'sfx',
  control: 'single',
};
/** A jingle's channel plays one sound at a time, as the board's channel for callouts does. */
const ALTSOUND_CHANNELS: Readonly<Record<SoundRole, string>> = {
  music: '0',
  jingle: '1',
  callout: '1',
  effect: '',
  control: '1',
};

export interface PackTrack {
  readonly profile: TrackProfile;
  readonly name: string;
}

/** A player's music stops only for a sound, so a track that only stops the music gets a moment of silence. */
export function belongsInPack({ source, stopsMusic, track }: TrackProfile): boolean {
  return (
    source !== undefined || (stopsMusic && !instructionsOf(track).some(({ opcode }) => opcode === Op.WriteDataPort))
  );
}

export const packNameOf = ({ track, role }: TrackProfile, given = ''): string =>
  plainName(given) || fallbackName(role, track.number);

const textFile = (name: string, lines: readonly string[]): NamedFile => ({
  name,
  bytes: encodeText(`${lines.join('\r\n')}\r\n`),
});
const idOf = ({ track }: TrackProfile): string => `0x${hex(track.number, 4)}`;

function altsoundRow({ profile, name }: PackTrack, file: string): (string | number)[] {
  const role = roleOfSound(profile);
  const stops = role === 'jingle' || role === 'control';
  const loop = profile.loopStart === undefined ? 0 : 100;
  return [idOf(profile), ALTSOUND_CHANNELS[role], musicKeptBy(profile.ducking), 100, loop, Number(stops), name, file];
}

function gSoundFiles(tracks: readonly PackTrack[], fileOf: (track: PackTrack) => string): NamedFile[] {
  const keptOf = ({ profile }: PackTrack): number => musicKeptBy(profile.ducking);
  const profiles = [...new Set(tracks.filter(({ profile }) => profile.ducking > 0).map(keptOf))].sort((a, b) => b - a);
  const rows = tracks.map((track) => {
    const { profile } = track;
    // Profile 0 ducks nothing.
    const ducking = profile.ducking > 0 ? profiles.indexOf(keptOf(track)) + 1 : 0;
    return [idOf(profile), G_SOUND_TYPES[roleOfSound(profile)], 100, ducking, fileOf(track)];
  });
  const callouts = [
    '[callout]',
    'ducks = music',
    '',
    '[callout_ducking_profiles]',
    ...profiles.map((kept, at) => `ducking_profile${at + 1} = music:${kept}`),
    '',
  ];
  return [
    textFile(
      TABLE_FILES['g-sound'],
      [G_SOUND_COLUMNS, ...rows].map((cells) => cells.join(',')),
    ),
    textFile(SETTINGS_FILE, [
      '[format]',
      'format = g-sound',
      '',
      ...(profiles.length > 0 ? callouts : []),
      '[solo]',
      'stops = music',
    ]),
  ];
}

function* folderFiles(
  tracks: readonly PackTrack[],
  wavOf: (profile: TrackProfile) => Uint8Array,
): Generator<NamedFile> {
  for (const { profile, name } of tracks) {
    const folder = `${FOLDERS[roleOfSound(profile)]}/${String(profile.track.number).padStart(FOLDER_DIGITS, '0')}-${name}`;
    yield { name: `${folder}/${hex(profile.track.number, 4)}-${name}.wav`, bytes: wavOf(profile) };
    if (!profile.stopsMusic) yield textFile(`${folder}/ducking.txt`, [String(musicKeptBy(profile.ducking))]);
  }
}

/** The files are made one at a time, since a game's sounds are large. The names are plain, so no cell needs quoting. */
export function* writePack(
  kind: PackKind,
  tracks: readonly PackTrack[],
  record: (profile: TrackProfile) => Sound,
): Generator<NamedFile> {
  const wavOf = (profile: TrackProfile): Uint8Array => writeWav(profile.source ? record(profile) : SILENCE);
  if (kind === 'pinsound') {
    yield* folderFiles(tracks, wavOf);
    return;
  }
  // A track that only leads to another shares that one's file.
  const byNumber = new Map(tracks.map((track) => [track.profile.track.number, track]));
  const ownerOf = (track: PackTrack): PackTrack => byNumber.get(track.profile.source?.track.number ?? -1) ?? track;
  const fileOf = (track: PackTrack): string => {
    const { profile, name } = ownerOf(track);
    return `sounds/${hex(profile.track.number, 4)}-${name}.wav`;
  };
  for (const track of tracks) if (ownerOf(track) === track) yield { name: fileOf(track), bytes: wavOf(track.profile) };
  if (kind === 'g-sound') return yield* gSoundFiles(tracks, fileOf);
  const rows = tracks.map((track) => altsoundRow(track, fileOf(track)));
  yield textFile(
    TABLE_FILES.altsound,
    [ALTSOUND_COLUMNS, ...rows].map((cells) => cells.join(',')),
  );
}

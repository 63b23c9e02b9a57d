import type { Finding } from '../../base/problems/problem';
import type { Description } from '../../base/text/description';
import { counted } from '../../base/text/wording';
import { holdsNotes, type Format, type Input } from '../../contracts/format';
import { readChunks, type MidiChunks } from '../../midi/chunks';
import {
  copyMidiFile,
  isMidiFile,
  openMidiFile,
  readMidiFile,
  songCountOf,
  songIn,
  writeMidiFile,
} from '../../midi/file';
import { eventsIn, notesIn, timelineOf, type Sequence } from '../../midi/sequence';
import { isSmpte, ticksPerSecondOf } from '../../midi/smpte';

/** The option `song` reaches no further than this. */
const MAX_LISTED_SONGS = 256;

const songNumbersOf = (chunks: MidiChunks): number[] =>
  Array.from({ length: Math.min(MAX_LISTED_SONGS, songCountOf(chunks)) }, (_, index) => index + 1);

function summaryOf(song: Sequence): { name: string; notes: number; seconds: number } {
  const [name = ''] = song.tracks[0]?.flatMap((event) => (event.kind === 'name' ? event.text : [])) ?? [];
  return { name, notes: notesIn(song).length, seconds: timelineOf(song).seconds };
}

const describeLength = (seconds: number, notes: number): string => `${seconds.toFixed(2)} s, ${counted(notes, 'note')}`;

/** The fields beside `songs` describe the first song. */
function describeMidi({ bytes, onWarning }: Input): Description {
  const chunks = openMidiFile(bytes, onWarning);
  const { type, tracks, division } = chunks;
  const sequence = songIn(chunks, { onWarning });
  const { ticksPerQuarter } = sequence;
  const notes = notesIn(sequence);
  const { seconds, loopStart, loopEnd } = timelineOf(sequence);
  const channels = [...new Set(notes.map(({ channel }) => channel + 1))].sort((a, b) => a - b);
  const markers = eventsIn(sequence).flatMap((event) => (event.kind === 'marker' ? event.text : []));
  const songs = songNumbersOf(chunks).map((song) => summaryOf(song === 1 ? sequence : songIn(chunks, { song })));
  const timing = isSmpte(division)
    ? `SMPTE time with ${Math.round(ticksPerSecondOf(division))} ticks to a second`
    : `${ticksPerQuarter} ticks to a quarter note`;
  const hasOwnLoop = loopStart > 0 || loopEnd < seconds;
  return {
    data: {
      type,
      tracks: tracks.length,
      ticksPerQuarter,
      notes: notes.length,
      channels,
      markers,
      seconds,
      loopSeconds: loopStart,
      loopEndSeconds: loopEnd,
      songs,
    },
    facts: [
      ['Layout', `type ${type}, ${counted(tracks.length, 'track')}, ${timing}`],
      ...songs.map(
        (song, index) =>
          [songs.length > 1 ? `Song ${index + 1}` : 'Length', describeLength(song.seconds, song.notes)] as const,
      ),
      ...(hasOwnLoop ? [['Loop', `${loopStart.toFixed(2)} s to ${loopEnd.toFixed(2)} s`] as const] : []),
      ['Channels', channels.join(', ') || 'none'],
      ...(markers.length > 0 ? [['Markers', markers.join(', ')] as const] : []),
    ],
  };
}

function verifyMidi({ bytes }: Input): Finding[] {
  const chunks = readChunks(bytes);
  const findings = [...chunks.findings];
  const songs = songNumbersOf(chunks);
  for (const song of songs) {
    const place = songs.length > 1 ? `song ${song}` : undefined;
    songIn(chunks, { song, onWarning: (finding) => findings.push({ ...finding, place }) });
  }
  return findings;
}

export const MIDI: Format<'midi'> = {
  id: 'midi',
  title: 'MIDI file',
  extensions: ['.mid', '.midi'],
  readOnlyExtensions: ['.rmi', '.kar'],
  detect: isMidiFile,
  isSong: true,
  hasSongs: true,
  countSongs: (bytes) => songNumbersOf(readChunks(bytes)).length,
  describe: describeMidi,
  verify: verifyMidi,
  readNotes: ({ bytes, onWarning }, { song }) => ({ sequence: readMidiFile(bytes, { song, onWarning }), findings: [] }),
  secondsOf: (bytes) => timelineOf(readMidiFile(bytes)).seconds,
  writer: {
    accepts: holdsNotes,
    convert(source, options) {
      if (source.format === MIDI)
        return { bytes: copyMidiFile(source.bytes, { song: options.song, onWarning: source.onWarning }), findings: [] };
      const { sequence, findings } = source.notes(options);
      return { bytes: writeMidiFile(sequence), findings };
    },
  },
};

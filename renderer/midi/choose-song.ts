import { inFile } from '../../core/base/problems/problem';
import { counted } from '../../core/base/text/wording';
import { readChunks } from '../../core/midi/chunks';
import { copyMidiFile, isMidiFile, songCountOf } from '../../core/midi/file';
import { isNoteOn } from '../../core/midi/messages';
import { useDialogs } from '../base/dialogs';

/**
 * Asks which song to take from a MIDI file that has several, and returns that song as a file. Any other file is returned
 * as it is. It resolves to undefined if the user backs out.
 */
export async function chooseMidiSong(name: string, bytes: Uint8Array): Promise<Uint8Array | undefined> {
  const chunks = isMidiFile(bytes) ? inFile(name, () => readChunks(bytes)) : undefined;
  if (!chunks || songCountOf(chunks) === 1) return bytes;
  const choices = chunks.tracks.map(({ events }, index) => ({
    label: `Song ${index + 1}`,
    detail: counted(events.filter((event) => event.kind === 'message' && isNoteOn(event.bytes)).length, 'note'),
    song: index + 1,
  }));
  const chosen = await useDialogs().pick(`The songs of ${name}`, choices);
  return chosen && copyMidiFile(bytes, { song: chosen.song });
}

import { chooseSong, type SongOptions } from '../../audio/song';
import { fullNameOf, readField } from '../../base/binary/fields';
import { joinBytes } from '../../base/binary/join';
import { InputError, refuseErrors } from '../../base/problems/problem';
import type { Description } from '../../base/text/description';
import { counted, listed } from '../../base/text/wording';
import { cannotConvert, type Format, type Source } from '../../contracts/format';
import { checkEntries } from '../../devices/check';
import { fullTitleOf } from '../../devices/device';
import { describeParsed, fingerprintOf, ownNameOf } from '../../devices/librarian';
import { entryOf, isSyx, type SyxEntry, type Syx } from '../../devices/syx';
import { openMidiFile, songCountOf, wholeSongIn } from '../../midi/file';
import { Status } from '../../midi/messages';
import { eventsIn } from '../../midi/sequence';
import { AC7 } from '../ac7/formats';
import { FZ_FORMATS } from '../fz/formats';
import { MIDI } from '../midi-file/formats';
import { devicesFor, fileIn, itemsIn, openSyx } from './device-files';

const SOURCES = 'a rhythm, an FZ dump or a MIDI file with SysEx';

/** A device's memory can hold files of these formats. */
export const STORED_FORMATS: readonly Format[] = [AC7, ...FZ_FORMATS];

const isStoredByDevice = (format: Format): boolean => STORED_FORMATS.includes(format);

function describeSyx({ devices, entries }: Syx): Description {
  const valuesOf = ({ block, data }: SyxEntry): object =>
    Object.fromEntries(block?.fields.map((each) => [fullNameOf(each), readField(each, data!) ?? null]) ?? []);
  const messageCount = entries.reduce((sum, { count = 1 }) => sum + count, 0);
  return {
    data: {
      devices: devices.map(({ id }) => id),
      entries: entries.map((entry) => ({
        title: entry.text,
        device: entry.device?.id ?? null,
        messages: entry.count ?? 1,
        bytes: entry.bytes.length,
        name: ownNameOf(entry) ?? null,
        fingerprint: fingerprintOf(entry) ?? null,
        fault: entry.fault ?? null,
        values: valuesOf(entry),
      })),
    },
    facts: [
      ['For', listed(devices.map(fullTitleOf), 'or') || 'a device that Romsmith does not know'],
      ['Messages', counted(messageCount, 'message')],
    ],
    tables: [
      [
        ['Entry', 'What it is', 'Name or fault'],
        ...entries.map((entry, at) => [String(at + 1), describeParsed(entry), entry.fault ?? ownNameOf(entry) ?? '']),
      ],
    ],
  };
}

function syxFrom(source: Source, options: SongOptions): Uint8Array {
  if (source.format === SYX) return source.bytes;
  if (isStoredByDevice(source.format)) {
    const { device, block, data, isFile } = itemsIn(source.bytes, devicesFor(source.bytes)[0]!)[0]!;
    // Only the keyboard can say which way round it takes the bytes.
    if (isFile && block!.fromFile) cannotConvert('a rhythm with 12 elements');
    return entryOf(device!, block!, data!).bytes;
  }
  // Every message is wanted, even one that comes long after the last note, or in another of the file's songs.
  const chunks = openMidiFile(source.bytes, source.onWarning);
  const songs = options.song ? [options.song] : Array.from({ length: songCountOf(chunks) }, (_, index) => index + 1);
  const events = songs.flatMap((song) => eventsIn(wholeSongIn(chunks, song)));
  const messages = events.flatMap((event) =>
    event.kind === 'message' && event.bytes[0] === Status.SysEx ? [Uint8Array.from(event.bytes)] : [],
  );
  return messages.length > 0 ? joinBytes(messages) : cannotConvert(SOURCES);
}

export const SYX: Format<'syx'> = {
  id: 'syx',
  title: 'MIDI SysEx file',
  extensions: ['.syx'],
  association: { mimeType: 'audio/x-sysex', isShared: true },
  detect: isSyx,
  hasSongs: true,
  describe: ({ bytes }) => describeSyx(openSyx(bytes)),
  verify: ({ bytes }) => checkEntries(openSyx(bytes).entries),
  writer: {
    accepts: (input) => input === SYX || input === MIDI || isStoredByDevice(input),
    sources: SOURCES,
    convert(source, options) {
      const bytes = syxFrom(source, options);
      return { bytes, findings: refuseErrors(checkEntries(openSyx(bytes).entries)) };
    },
  },
  unwrap({ bytes }, options) {
    const { entries } = openSyx(bytes);
    refuseErrors(checkEntries(entries));
    const held = entries.filter(({ block }) => block?.holds);
    if (held.length === 0)
      throw new InputError({
        code: 'empty',
        problem: 'it holds no rhythm and no FZ dump',
        remedy: 'Name another file.',
      });
    return fileIn(held[chooseSong(options, held.length)]!)!.bytes;
  },
};

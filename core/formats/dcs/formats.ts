import type { SongOptions } from '../../audio/song';
import { monoSound, type Sound } from '../../audio/sound';
import { isZip, readZip } from '../../base/archives/zip';
import { sameBytes } from '../../base/binary/equal';
import { tryOrUndefined } from '../../base/problems/problem';
import { holdsSound, type FileType, type Format, type Source } from '../../contracts/format';
import { convertToStreamFile, type StreamFileOptions } from './convert';
import { checkHeadroom, describeSetWithTracks, describeStreamFile } from './describe';
import { findNames, NO_NAMES } from './mod/names';
import { readContents, streamPlace } from './rom/contents';
import { RomSet } from './rom/rom-set';
import { verifySet } from './rom/verify';
import { ScriptFiles } from './script-files';
import { gatherAsZip } from './set-files';
import { STREAM_OPTIONS } from './stream-options';
import { decodeStreams } from './stream/decode';
import { isStreamFile, readStreamFile } from './stream/file';
import { FRAME_SECONDS, SAMPLE_RATE } from './stream/frame';
import { readPreamble } from './stream/header';
import { streamFileSound } from './stream/source';
import { measureStream } from './stream/stream-reader';

/** Returns a function, so that a stream which the encoder can use as it is need never be decoded. */
export async function soundToEncode(source: Source, options?: SongOptions): Promise<() => Sound> {
  if (isStreamFile(source.bytes)) return () => streamFileSound(source.bytes);
  const sound = await source.sound(options);
  return () => sound;
}

export const DCS_STREAM: Format<'dcs-stream', StreamFileOptions> = {
  id: 'dcs-stream',
  title: 'DCS stream',
  extensions: ['.dcs'],
  association: { mimeType: 'audio/x-dcs' },
  detect: isStreamFile,
  describe: ({ bytes }) => describeStreamFile(readStreamFile(bytes)),
  verify({ bytes }, { wantsOnlyErrors = false, checkedParts } = {}) {
    const file = readStreamFile(bytes);
    const checked = checkedParts?.get(0);
    if (wantsOnlyErrors && checked && sameBytes(file.stream, checked)) return [];
    const facts = measureStream(file.stream, file.format);
    return wantsOnlyErrors ? [] : checkHeadroom(file, facts);
  },
  readSound: ({ bytes }) => streamFileSound(bytes),
  // The board plays a stream 16 samples late, and one frame longer.
  readAsPlayed({ bytes }) {
    const { stream, format } = readStreamFile(bytes);
    return monoSound(decodeStreams([stream], format).samples, SAMPLE_RATE);
  },
  secondsOf(bytes) {
    const { stream, format } = readStreamFile(bytes);
    return readPreamble(stream, format).frameCount * FRAME_SECONDS;
  },
  writer: {
    accepts: holdsSound,
    options: STREAM_OPTIONS,
    convert: async (source, options) =>
      convertToStreamFile(source.bytes, options, await soundToEncode(source, options)),
  },
};

export const DCS_SET: Format<'dcs-set'> = {
  id: 'dcs-set',
  title: 'DCS ROM set',
  extensions: ['.zip'],
  detect: isZip,
  gather: gatherAsZip,
  soundRemedy: { remedy: 'Record one of its tracks first.', operation: 'dcs play' },
  describe({ bytes }, place) {
    const set = RomSet.open(readZip(bytes));
    // A damaged file of names is reported where the names are edited.
    const names = place && tryOrUndefined(() => findNames(set, place.path, new ScriptFiles(place.files)));
    return describeSetWithTracks(set, names ?? NO_NAMES);
  },
  verify({ bytes }, { wantsOnlyErrors = false, checkedParts } = {}) {
    const set = RomSet.open(readZip(bytes));
    const contents = readContents(set, checkedParts);
    if (wantsOnlyErrors) return verifySet(set, contents);
    const loud = contents.streams.flatMap((stream) =>
      checkHeadroom(
        { stream: stream.bytes, format: set.firmware.format },
        stream,
        streamPlace(stream.pointer, stream.trackNumber),
      ),
    );
    return [...verifySet(set, contents), ...loud];
  },
  // The emulator is loaded only when it is needed, which keeps every other command quick to start.
  run: async ({ bytes }, onProgress) =>
    (await import('./board/run-set')).runSet(RomSet.open(readZip(bytes)), onProgress),
};

/** A mod is shared as a zip with a BPS patch for each chip. */
export const DCS_PATCH: FileType<'dcs-patch'> = {
  id: 'dcs-patch',
  title: 'DCS patch',
  extensions: ['.zip'],
  readOnlyExtensions: ['.bps'],
};

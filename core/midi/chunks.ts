/**
 * Divides a standard MIDI file into its chunks, and joins them again.
 *   "MThd", length 6, type (2), number of tracks (2), division (2)      then for each track "MTrk", length (4), events
 * Programs get the lengths and the number of tracks wrong, so those are checked against what is really there.
 */
import { joinBytes } from '../base/binary/join';
import { ByteReader, hasText } from '../base/binary/reader';
import { ByteWriter } from '../base/binary/writer';
import type { ProblemCode } from '../base/problems/codes';
import { atPlace, InputError, tryOrUndefined, warning, type Finding } from '../base/problems/problem';
import { decodeLatin1 } from '../base/text/encoding';
import { counted, grouped } from '../base/text/wording';
import { isNoteOn } from './messages';
import { checkEventCount, EXPORT_AGAIN, mendTrack, readTrack, type Track } from './track';
import { CHUNK_HEADER_SIZE, FILE_HEADER_SIZE, findMidi, findText } from './wrapper';

const MAX_FILE_SIZE = 16 << 20;
const MAX_TRACKS = 0xffff;
const MAX_FINDINGS = 20;
const HEADER_FIELDS_SIZE = FILE_HEADER_SIZE - CHUNK_HEADER_SIZE;
/** Old disks and transfer programs fill a file's last block with these bytes. */
const PADDING = [0x00, 0x1a];
const CONVERT_TO_MEND = 'Convert it to a new MIDI file to mend that.';

export interface TrackChunk extends Track {
  readonly bytes: Uint8Array;
}

export interface MidiChunks {
  readonly type: number;
  readonly division: number;
  readonly tracks: readonly TrackChunk[];
  /** This is whatever follows the last track. */
  readonly rest: Uint8Array;
  /** This is the file without its wrapper. */
  readonly unwrapped: Uint8Array;
  /** An error here is a fault that was mended in reading. */
  readonly findings: readonly Finding[];
}

const fault = (code: ProblemCode, problem: string, place?: string): Finding => ({
  severity: 'error',
  code,
  place,
  problem,
  remedy: CONVERT_TO_MEND,
});

/** A file may lack a fiftieth of itself. A small one may lack 16 bytes, if that is no more than a sixth. */
const isSmallLoss = (missing: number, wholeSize: number): boolean =>
  missing <= Math.max(wholeSize / 50, Math.min(16, wholeSize / 6));

const hasNotes = ({ events }: Track): boolean =>
  events.some((event) => event.kind === 'message' && isNoteOn(event.bytes));

class ChunkReader {
  readonly findings: Finding[] = [];
  offset: number;
  /** Only padding follows this offset. */
  private readonly contentEnd: number;

  constructor(
    private readonly bytes: Uint8Array,
    start: number,
  ) {
    this.offset = start;
    this.contentEnd = bytes.findLastIndex((byte) => !PADDING.includes(byte)) + 1;
  }

  report(finding: Finding): void {
    const count = this.findings.filter(({ severity }) => severity === finding.severity).length;
    if (count < MAX_FINDINGS) this.findings.push(finding);
  }

  private refuseCut(place: string, end = this.bytes.length): never {
    throw new InputError({
      code: 'truncated',
      place: `byte ${end}`,
      problem: `the data ends inside ${place}`,
      remedy: 'The file is cut short: copy or export it again.',
    });
  }

  private statedEndOf(at: number, what: string): number {
    return at + CHUNK_HEADER_SIZE + new ByteReader(this.bytes, 'big', at + 4).unsigned(4, what);
  }

  isTrackAt(at: number): boolean {
    return hasText(this.bytes, 'MTrk', at);
  }

  private isWholeChunkAt(at: number): boolean {
    const { bytes } = this;
    if (at + CHUNK_HEADER_SIZE > bytes.length || !/^[ -~]{4}$/.test(decodeLatin1(bytes.subarray(at, at + 4))))
      return false;
    return this.statedEndOf(at, 'a chunk') <= bytes.length;
  }

  readHeader(): { type: number; count: number; division: number } {
    const start = this.offset;
    const statedEnd = this.statedEndOf(start, 'the header');
    const fields = new ByteReader(this.bytes, 'big', start + CHUNK_HEADER_SIZE);
    const type = fields.unsigned(2, 'the header');
    const count = fields.unsigned(2, 'the header');
    const division = fields.unsigned(2, 'the header');
    const isWrong = statedEnd < fields.offset || (statedEnd > fields.offset && this.isTrackAt(fields.offset));
    if (isWrong) this.report(fault('malformed', 'its header has the wrong length'));
    this.offset = isWrong ? fields.offset : statedEnd;
    return { type, count, division };
  }

  /** Moves to the next track, past chunks of other kinds and stray bytes. Returns false if there is none. */
  seekTrack(place: string): boolean {
    const { bytes } = this;
    let at = this.offset;
    while (!this.isTrackAt(at) && !hasText(bytes, 'MThd', at) && this.isWholeChunkAt(at))
      at = this.statedEndOf(at, 'a chunk');
    if (hasText(bytes, 'MThd', at)) return false;
    const found = findText(bytes, 'MTrk', at);
    if (found === bytes.length) {
      const left = decodeLatin1(bytes.subarray(at, at + 4));
      if (left && 'MTrk'.startsWith(left)) this.refuseCut(place);
      return false;
    }
    if (found > at) this.report(fault('malformed', `it comes after ${counted(found - at, 'stray byte')}`, place));
    this.offset = found;
    return true;
  }

  /** Reads the events of a track. If its length leads nowhere, the events themselves say where it ends. */
  private readEvents(start: number, statedEnd: number): { track: Track; limit: number } {
    const { bytes } = this;
    const readUntil = (limit: number): { track: Track; limit: number } => ({
      track: readTrack(bytes.subarray(start, limit)),
      limit,
    });
    const endsAtBoundary = statedEnd >= this.contentEnd || this.isTrackAt(statedEnd) || this.isWholeChunkAt(statedEnd);
    if (statedEnd <= bytes.length && endsAtBoundary) return readUntil(statedEnd);
    const nextTrack = findText(bytes, 'MTrk', start);
    if (nextTrack < statedEnd) return readUntil(nextTrack);
    const longer = tryOrUndefined(() => readUntil(nextTrack));
    return longer?.track.ending === 'closed' ? longer : readUntil(statedEnd);
  }

  /** Reads the track at the offset. `isLast` says that the header promises no more. */
  readTrack(place: string, isLast: boolean): TrackChunk {
    const { bytes } = this;
    const start = this.offset + CHUNK_HEADER_SIZE;
    const statedEnd = this.statedEndOf(this.offset, place);
    const { track, limit } = atPlace(place, () => this.readEvents(start, statedEnd));
    const end = start + track.size;
    if (limit < statedEnd && track.ending !== 'closed') {
      const missing = statedEnd - end;
      const lacksOtherTracks = end === bytes.length && !isLast;
      if (lacksOtherTracks || !isSmallLoss(missing, bytes.length + missing)) this.refuseCut(place, end);
      this.report(fault('truncated', `it is ${counted(missing, 'byte')} short`, place));
      this.offset = end;
    } else if (limit < statedEnd || end > statedEnd || (end < statedEnd && this.isTrackAt(end))) {
      const problem = `its length is given as ${counted(statedEnd - start, 'byte')}, but it has ${grouped(track.size)}`;
      this.report(fault('malformed', problem, place));
      this.offset = end;
    } else {
      this.checkEnding(track, bytes.subarray(end, statedEnd), place);
      this.offset = statedEnd;
    }
    if (track.strayCount > 0)
      this.report(fault('malformed', `it has ${counted(track.strayCount, 'message')} that no file may hold`, place));
    return { ...track, bytes: bytes.subarray(start, end) };
  }

  private checkEnding({ ending }: Track, unread: Uint8Array, place: string): void {
    if (ending === 'cut') this.report(fault('truncated', 'its last event is cut short', place));
    else if (ending === 'open') this.report(fault('malformed', 'it has no End of Track', place));
    else if (unread.some((byte) => !PADDING.includes(byte))) {
      const problem = `it has ${counted(unread.length, 'byte')} after its End of Track`;
      this.report(warning('unused', problem, 'Nothing there is played.', place));
    }
  }
}

export function readChunks(bytes: Uint8Array): MidiChunks {
  const wrapped = findMidi(bytes);
  if (!wrapped || bytes.length > MAX_FILE_SIZE)
    throw new InputError({
      code: wrapped ? 'over-limit' : 'wrong-format',
      problem: 'this is not a MIDI file of up to 16 MiB',
      remedy: EXPORT_AGAIN,
    });
  const reader = new ChunkReader(bytes, wrapped.start);
  const { type, count, division } = reader.readHeader();
  const tracks: TrackChunk[] = [];
  let eventCount = 0;
  while (tracks.length < MAX_TRACKS) {
    const place = `track ${tracks.length + 1}`;
    // Past the stated number only a track that follows at once is taken, since a style's other chunks hold tracks too.
    if (!(tracks.length < count ? reader.seekTrack(place) : reader.isTrackAt(reader.offset))) break;
    const read = (): TrackChunk => reader.readTrack(place, tracks.length + 1 >= count);
    const track = tracks.length < count ? read() : tryOrUndefined(read);
    if (!track) break;
    tracks.push(track);
    eventCount += track.eventCount;
    checkEventCount(eventCount);
  }
  if (tracks.length !== count) {
    const problem = `its header counts ${counted(count, 'track')}, but it has ${grouped(tracks.length)}`;
    if (tracks.length < count && !tracks.some(hasNotes))
      throw new InputError({ code: 'truncated', problem, remedy: 'The file is cut short: copy or export it again.' });
    reader.report(fault('malformed', problem));
  }
  if (type === 0 && tracks.length > 1)
    reader.report(warning('questionable', 'it is of type 0, but has several tracks', 'They are played together.'));
  const end = Math.max(reader.offset, wrapped.end);
  return {
    type,
    division,
    tracks,
    rest: bytes.subarray(reader.offset, end),
    unwrapped: bytes.subarray(wrapped.start, end),
    findings: [...wrapped.findings, ...reader.findings],
  };
}

const chunkHeader = (name: string, size: number): Uint8Array =>
  new ByteWriter(new Uint8Array(CHUNK_HEADER_SIZE), 'big').text(name).unsigned(4, size).bytes;

/** Writes the chunks with true lengths and counts. A track with no fault keeps its bytes. */
export function writeChunks({ type, division, tracks, rest }: MidiChunks): Uint8Array {
  const fields = new ByteWriter(new Uint8Array(HEADER_FIELDS_SIZE), 'big')
    .unsigned(2, type === 0 && tracks.length > 1 ? 1 : type)
    .unsigned(2, tracks.length)
    .unsigned(2, division).bytes;
  const chunks = tracks.flatMap(({ bytes, ending, strayCount }) => {
    const events = ending === 'closed' && strayCount === 0 ? bytes.with(-1, 0) : mendTrack(bytes);
    return [chunkHeader('MTrk', events.length), events];
  });
  return joinBytes([chunkHeader('MThd', fields.length), fields, ...chunks, rest]);
}

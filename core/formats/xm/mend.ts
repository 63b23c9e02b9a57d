/** Makes a whole module of an XM file that lacks its last bytes, or that counts more instruments than it has. */
import { asWarning, type Finding } from '../../base/problems/problem';
import { counted } from '../../base/text/wording';
import type { Input } from '../../contracts/format';
import { CELL_SIZE, cellsOf, patternAt } from './cells';
import { channelCountOf } from './edit';
import { MAX_LOST_SHARE, missingBytesError, refuseCutFile } from './missing-bytes';
import {
  INSTRUMENT_SIZE,
  InstrumentHeader,
  numberOf,
  ordersOf,
  readXm,
  resized,
  SongHeader,
  withFields,
  type XmModule,
} from './module';

const CELL_INSTRUMENT = 1;

const countMissingInstruments = ({ header, instruments }: XmModule): number =>
  numberOf(header, SongHeader.instruments) - instruments.length;

/** The file does not say how large its missing instruments were, so their loss is judged by the notes that they play. */
function checkLostNotes(module: XmModule, fileSize: number): void {
  const declared = numberOf(module.header, SongHeader.instruments);
  let notes = 0;
  let lostNotes = 0;
  for (const index of new Set(ordersOf(module))) {
    const cells = cellsOf(patternAt(module, index), channelCountOf(module));
    for (let at = CELL_INSTRUMENT; at < cells.length; at += CELL_SIZE) {
      const instrument = cells[at]!;
      if (instrument > 0) notes++;
      if (instrument > module.instruments.length && instrument <= declared) lostNotes++;
    }
  }
  if (lostNotes > notes * MAX_LOST_SHARE)
    refuseCutFile(fileSize, `it ends before the instruments that play ${lostNotes} of its ${counted(notes, 'note')}`);
}

/** An instrument whose header is cut keeps its name, which may be a line of the composer's message. */
function withRightCount(module: XmModule): XmModule {
  const { header, trailer } = module;
  const size = numberOf(trailer, InstrumentHeader.size);
  const isCutInstrument = size > 0 && size <= INSTRUMENT_SIZE;
  const instruments = [...module.instruments];
  if (isCutInstrument) {
    const cutHeader = resized(trailer.subarray(0, size), INSTRUMENT_SIZE);
    instruments.push({
      header: withFields(cutHeader, [InstrumentHeader.size, INSTRUMENT_SIZE], [InstrumentHeader.samples, 0]),
      samples: [],
    });
  }
  return {
    ...module,
    header: withFields(header, [SongHeader.instruments, instruments.length]),
    instruments,
    trailer: isCutInstrument ? new Uint8Array(0) : trailer,
  };
}

/** Reads a module and mends it. The errors say what was wrong with the file. One that has lost much is refused. */
export function mendXm(bytes: Uint8Array): { readonly module: XmModule; readonly errors: readonly Finding[] } {
  const { missingBytes, ...module } = readXm(bytes);
  const errors = missingBytes ? [missingBytesError(missingBytes)] : [];
  const missingInstruments = countMissingInstruments(module);
  if (missingInstruments === 0) return { module, errors };
  checkLostNotes(module, bytes.length);
  errors.push({
    severity: 'error',
    code: 'truncated',
    problem: `the file ends before its last ${counted(missingInstruments, 'instrument')}`,
    remedy: 'They play as empty. Copy the file again, or convert it to its own format to get a whole file.',
  });
  return { module: withRightCount(module), errors };
}

/** Reads a module for use, and warns of whatever had to be mended. */
export function openXm({ bytes, onWarning }: Input): XmModule {
  const { module, errors } = mendXm(bytes);
  for (const error of errors) onWarning?.(asWarning(error));
  return module;
}

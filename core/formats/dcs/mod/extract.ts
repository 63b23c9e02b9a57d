/** Turns a set into a project that builds the same tracks and streams. */
import { monoSound } from '../../../audio/sound';
import { writeWav } from '../../../audio/wav';
import { sameBytes } from '../../../base/binary/equal';
import { safeFileName } from '../../../base/files/file-name';
import type { Finding } from '../../../base/problems/problem';
import { hex } from '../../../base/text/wording';
import { writeZip, type NamedFile } from '../../../base/archives/zip';
import { identifierFor, quoteString } from '../assist/compose';
import { describeSeconds } from '../describe';
import { NO_DATE } from '../project/target';
import { describePointer } from '../rom/catalog';
import { allTracks, readContents, trackPlace, type SetContents } from '../rom/contents';
import { describeFirmware } from '../rom/firmware';
import { describeFirmwareWithOrigin, firmwareOriginOf } from '../rom/firmware-origin';
import { describeTrackNumber, essentialBytes, mapStreams, streamsOf, type Track } from '../rom/program';
import type { RomSet } from '../rom/rom-set';
import { verifySet } from '../rom/verify';
import { assemble } from '../script/assemble';
import { Diagnostics } from '../../../base/problems/diagnostics';
import { Evaluator } from '../script/evaluate';
import { parse } from '../script/parser';
import { resolveProject } from '../script/resolve';
import { SourceFile } from '../../../base/problems/source-file';
import { SymbolTable } from '../script/symbols';
import { decodeStreams } from '../stream/decode';
import { writeStreamFile } from '../stream/file';
import { SAMPLE_RATE } from '../stream/frame';
import { playableProfiles, renderTrack } from '../track/render-track';
import { SetTracks } from '../track/set-tracks';
import { disassemble, tableName, type DisassemblyContext } from './disassemble';
import { NO_NAMES, type SetNames } from './names';

export const PROJECT_FILE = 'project.dcsrom';
const ORIGINAL_FILE = 'original.zip';
const MAX_NAME_LENGTH = 60;

export interface Extraction {
  /** The files are made one at a time, since a game's WAV files are large. The script comes last. */
  files(): Iterable<NamedFile>;
  readonly trackCount: number;
  readonly streamCount: number;
  readonly findings: readonly Finding[];
}

const declareTable = (table: number, entries: readonly number[]): string =>
  `Deferred Indirect table ${tableName(table)} : ${table} (${entries.map(describeTrackNumber).join(', ')});`;

/** Tests whether a script can express this track, by assembling its listing and comparing the bytes. */
function survivesAssembly(track: Track, context: DisassemblyContext, { tables }: SetContents): boolean {
  const pointers = [...new Set(streamsOf(track))];
  if (pointers.some((pointer) => !context.streamLength(pointer))) return false;
  const table = track.type === 'indirect' ? [declareTable(track.table, tables.get(track.table) ?? [-1])] : [];
  const streams = pointers.map((pointer) => `Stream ${context.streamName(pointer)} "";`);
  const text = [...table, ...streams, ...disassemble(track, context).lines].join('\n');
  const diagnostics = new Diagnostics();
  const statements = parse(new SourceFile('', text), diagnostics);
  const evaluator = new Evaluator(new SymbolTable(statements, diagnostics), diagnostics);
  const project = resolveProject(statements, evaluator, context.firmware, { locate: () => '', neighbours: () => [] });
  const [reassembled] = assemble(project, (stream) => context.streamLength(pointers[stream]!)!, diagnostics);
  if (!reassembled || diagnostics.errorCount > 0) return false;
  const withPointers = mapStreams(reassembled, (stream) => pointers[stream]!);
  return sameBytes(essentialBytes(withPointers, context.firmware), essentialBytes(track, context.firmware));
}

export function disassemblyContextOf(
  set: RomSet,
  { streams }: SetContents,
  streamName: DisassemblyContext['streamName'],
): DisassemblyContext {
  const lengths = new Map(streams.map(({ pointer, preamble }) => [pointer, preamble.frameCount]));
  return { firmware: set.firmware, streamName, streamLength: (pointer) => lengths.get(pointer) };
}

function* recordTracks(set: RomSet, contents: SetContents, names: SetNames): Generator<NamedFile> {
  for (const profile of playableProfiles(new SetTracks(contents, set.firmware)).filter(({ source }) => source)) {
    const { number } = profile.track;
    const name = safeFileName(names.tracks[describeTrackNumber(number)] ?? '') || profile.role;
    yield { name: `tracks/${hex(number, 4)}-${name}.wav`, bytes: writeWav(renderTrack(set, profile)) };
  }
}

export function extractSet(
  set: RomSet,
  {
    names = NO_NAMES,
    withWav = false,
    withTracks = false,
  }: { names?: SetNames; withWav?: boolean; withTracks?: boolean } = {},
): Extraction {
  const contents = readContents(set);
  const { format } = set.firmware;
  const takenByStreams = new Set<string>();
  const takenByTracks = new Set<string>();
  const streamNames = new Map(
    contents.streams.map(({ pointer }) => {
      const given = names.streams[describePointer(pointer)]?.slice(0, MAX_NAME_LENGTH);
      return [pointer, identifierFor(given ?? `Stream${hex(pointer, 6)}`, takenByStreams)];
    }),
  );
  const context = disassemblyContextOf(
    set,
    contents,
    (pointer) => streamNames.get(pointer) ?? describePointer(pointer),
  );
  const tracks = allTracks(contents);
  const kept = new Set(tracks.filter((track) => !survivesAssembly(track, context, contents)));
  const playedByKept = new Set([...kept].flatMap(streamsOf));
  const usedTables = new Set(
    tracks.flatMap((track) => (track.type === 'indirect' && !kept.has(track) ? [track.table] : [])),
  );
  // The address comes first, so that no file name can be one that Windows reserves.
  const stemOf = (pointer: number): string => {
    const given = names.streams[describePointer(pointer)] && `-${streamNames.get(pointer)}`;
    return hex(pointer, 6) + (given ?? '');
  };

  const streamLines = contents.streams.map(({ pointer, preamble }) => {
    const replaces = playedByKept.has(pointer) ? ` replaces ${describePointer(pointer)}` : '';
    const file = quoteString(`streams/${stemOf(pointer)}.dcs`);
    return `Stream ${streamNames.get(pointer)} ${file}${replaces}; // ${describeSeconds(preamble.frameCount)}`;
  });
  const trackBlocks = tracks.map((track) => {
    const number = describeTrackNumber(track.number);
    const given = names.tracks[number];
    const { lines } = disassemble(track, context, given && identifierFor(given, takenByTracks));
    if (!kept.has(track)) return lines;
    return [
      '// A script cannot say this track, so it is taken from the prototype.',
      ...lines.map((line) => `// ${line}`),
      `Keep ${number};`,
    ];
  });
  const origin = firmwareOriginOf(set.u2);
  const firmwareLine =
    origin === 'none' ? describeFirmware(set.firmware) : describeFirmwareWithOrigin(set.firmware, origin);
  const blocks = [
    [`// ${set.signature}`.trimEnd(), `// ${firmwareLine}`],
    [`Prototype ${quoteString(ORIGINAL_FILE)};`, '// To change only the chips that your edits touch, add: Patch;'],
    streamLines,
    [...contents.tables].flatMap(([table, entries]) => (usedTables.has(table) ? declareTable(table, entries) : [])),
    ...trackBlocks,
  ];
  const script = blocks.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');

  const keptNotices = [...kept].map(({ number }): Finding => ({
    code: 'unsupported',
    severity: 'warning',
    place: trackPlace(number),
    problem: 'it cannot be written as a script',
    remedy: `A Keep statement takes it from ${ORIGINAL_FILE} as it is.`,
  }));
  return {
    trackCount: tracks.length,
    streamCount: contents.streams.length,
    findings: [
      ...verifySet(set, contents).map((finding): Finding => ({ ...finding, severity: 'warning' })),
      ...keptNotices,
    ],
    *files() {
      yield { name: ORIGINAL_FILE, bytes: writeZip([...set.chipFiles, ...set.otherFiles], NO_DATE) };
      for (const { pointer, bytes } of contents.streams) {
        yield { name: `streams/${stemOf(pointer)}.dcs`, bytes: writeStreamFile({ format, stream: bytes }) };
        if (!withWav) continue;
        yield {
          name: `wav/${stemOf(pointer)}.wav`,
          bytes: writeWav(monoSound(decodeStreams([bytes], format).samples, SAMPLE_RATE)),
        };
      }
      if (withTracks) yield* recordTracks(set, contents, names);
      yield { name: PROJECT_FILE, bytes: new TextEncoder().encode(script) };
    },
  };
}

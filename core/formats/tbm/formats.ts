import { chooseSong, type SongOptions } from '../../audio/song';
import { stemOf } from '../../base/files/file-name';
import { InputError } from '../../base/problems/problem';
import { holdsNotes, type Converted, type Format, type Source } from '../../contracts/format';
import { numberOption, type Schema } from '../../contracts/options';
import { SONG_OPTIONS, TO_VERSION } from '../../contracts/shared-options';
import { describeModule, instrumentData, songData, verifyModule, waveformData } from './describe';
import { exportNotes } from './export-notes';
import { importNotes } from './import-notes';
import { newModule, textOf, tickRateOf, findById, type Module, type Song } from './model';
import { renderSong } from './play/game-boy';
import { measureSong } from './play/player';
import { isModule, LATEST_MAJOR, pieceKindOf, readModule, readPiece, type Piece } from './read';
import { isVgm, surveyVgm, writeVgm } from './vgm';
import { atRevision, findLosses, writeModule, writePiece } from './write';

export interface ModuleOptions {
  readonly toVersion?: number;
  /** This is the id of the instrument or waveform to take. */
  readonly id?: number;
  readonly rowsPerBeat?: number;
}
type Options = ModuleOptions & SongOptions;

const FAMILY = 'trackerboy';

const IMPORT_OPTIONS = {
  channels: SONG_OPTIONS.channels,
  rowsPerBeat: numberOption({
    min: 1,
    max: 16,
    purpose: 'importing notes to TrackerBoy',
    description: 'How many rows a beat gets.',
    byDefault: 'the coarsest grid that fits the notes',
  }),
};

const ID_OPTION = numberOption({
  min: 0,
  max: 63,
  purpose: '.tbi and .tbw output',
  description: 'The id of the instrument or waveform to take from the module.',
  byDefault: '0',
});

const isTrackerBoy = (format: Format): boolean => format.family === FAMILY;
const canBecomeModule = (input: Format): boolean => isTrackerBoy(input) || holdsNotes(input);
const importOptionsUnfitFor = (input: Format): string[] => (isTrackerBoy(input) ? Object.keys(IMPORT_OPTIONS) : []);

const songIn = (module: Module, options: SongOptions): Song => module.songs[chooseSong(options, module.songs.length)]!;

/** A single song, instrument or waveform is put into a new module. */
function moduleOf(bytes: Uint8Array): Module {
  if (isModule(bytes)) return readModule(bytes);
  const piece = readPiece(bytes);
  return { ...atRevision(newModule(), piece.major), [`${piece.kind}s`]: [piece.value] };
}

/** Imported notes are already those of the chosen song, so their module has no other. */
const chosenSongIn = (module: Module, source: Source, options: Options): Song =>
  songIn(module, isTrackerBoy(source.format) ? options : {});

function moduleIn(source: Source, options: Options): Pick<Converted, 'findings'> & { readonly module: Module } {
  const { toVersion } = options;
  if (toVersion !== undefined && toVersion > LATEST_MAJOR)
    throw new InputError({
      code: 'invalid-value',
      problem: `there is no revision ${toVersion}`,
      remedy: 'Use 1 or 2.',
    });
  if (isTrackerBoy(source.format)) {
    const module = moduleOf(source.bytes);
    return toVersion
      ? { module: atRevision(module, toVersion), findings: findLosses(module, toVersion) }
      : { module, findings: [] };
  }
  const { sequence, findings } = source.notes(options);
  const blank = atRevision(newModule(), toVersion ?? 1);
  const name = stemOf(source.name ?? 'Imported');
  const imported = importNotes(sequence, { ...options, name, tickRate: tickRateOf(blank, blank.songs[0]!) });
  return { module: { ...blank, songs: [imported.song] }, findings: [...findings, ...imported.findings] };
}

const MODULE: Format<'tbm', ModuleOptions> = {
  id: 'tbm',
  title: 'TrackerBoy module',
  extensions: ['.tbm'],
  association: { mimeType: 'audio/x-trackerboy', isShared: true },
  family: FAMILY,
  detect: isModule,
  isSong: true,
  hasSongs: true,
  countSongs: (bytes) => readModule(bytes).songs.length,
  describe: ({ bytes }) => describeModule(readModule(bytes)),
  verify: ({ bytes }) => verifyModule(readModule(bytes)),
  readOptionsFor: (output): Schema => (output.isSong ? {} : { channels: SONG_OPTIONS.channels }),
  readSound: ({ bytes }, options) => renderSong(readModule(bytes), options),
  readNotes({ bytes }, options) {
    const module = readModule(bytes);
    return exportNotes(module, songIn(module, options));
  },
  secondsOf(bytes) {
    const module = readModule(bytes);
    return measureSong(module, module.songs[0]!).ticks / tickRateOf(module, module.songs[0]!);
  },
  readTags(bytes) {
    const { title, artist, copyright } = readModule(bytes);
    const tags = { Title: textOf(title), Artist: textOf(artist), Copyright: textOf(copyright) };
    return Object.fromEntries(Object.entries(tags).filter(([, text]) => text));
  },
  writer: {
    accepts: canBecomeModule,
    options: { toVersion: TO_VERSION, ...IMPORT_OPTIONS },
    optionsUnfitFor: importOptionsUnfitFor,
    convert(source, options) {
      const { module, findings } = moduleIn(source, options);
      const songs = options.song ? [chosenSongIn(module, source, options)] : module.songs;
      return { bytes: writeModule({ ...module, songs }), findings };
    },
  },
};

function dataOfPiece(piece: Piece): object {
  if (piece.kind === 'song') return songData(newModule(), piece.value);
  return piece.kind === 'instrument' ? instrumentData(piece.value) : waveformData(piece.value);
}

function convertToPiece(kind: Piece['kind'], source: Source, options: Options): Converted {
  const { module, findings } = moduleIn(source, options);
  const { id = 0 } = options;
  const value =
    kind === 'song'
      ? chosenSongIn(module, source, options)
      : findById<Piece['value'] & { id: number }>(module[`${kind}s`], id);
  if (!value)
    throw new InputError({
      code: 'not-found',
      problem: `it has no ${kind} ${id}`,
      remedy: 'Choose another.',
      option: 'id',
    });
  const header = pieceKindOf(source.bytes) === kind ? source.bytes : module.header;
  return { bytes: writePiece({ header, major: module.major, kind, value } as Piece), findings };
}

function pieceFormat<Id extends string>(kind: Piece['kind'], id: Id): Format<Id, ModuleOptions> {
  const isSong = kind === 'song';
  return {
    id,
    title: `TrackerBoy ${kind}`,
    extensions: [`.${id}`],
    family: FAMILY,
    detect: (bytes) => pieceKindOf(bytes) === kind,
    describe({ bytes }) {
      const piece = readPiece(bytes);
      return {
        data: { major: piece.major, minor: piece.header[25], ...dataOfPiece(piece) },
        facts: [
          ['Name', textOf(piece.value.name)],
          ['Revision', `${piece.major}.${piece.header[25]}`],
        ],
      };
    },
    verify({ bytes }) {
      readPiece(bytes);
      return [];
    },
    writer: {
      accepts: (input) => input.id === id || input === MODULE || (isSong && holdsNotes(input)),
      sources: isSong ? 'a song or a MIDI file' : 'a part of a TrackerBoy module',
      options: isSong ? { toVersion: TO_VERSION, ...IMPORT_OPTIONS } : { toVersion: TO_VERSION, id: ID_OPTION },
      optionsUnfitFor: importOptionsUnfitFor,
      convert: (source, options) => convertToPiece(kind, source, options),
    },
  };
}

const VGM: Format<'vgm', ModuleOptions> = {
  id: 'vgm',
  title: 'VGM log',
  extensions: ['.vgm'],
  detect: isVgm,
  isSong: true,
  describe: ({ bytes }) => ({
    data: surveyVgm(bytes),
    facts: [['Length', `${surveyVgm(bytes).seconds.toFixed(2)} s`]],
  }),
  verify({ bytes }) {
    surveyVgm(bytes);
    return [];
  },
  writer: {
    accepts: (input) => input === VGM || canBecomeModule(input),
    options: IMPORT_OPTIONS,
    optionsUnfitFor: importOptionsUnfitFor,
    convert(source, options) {
      if (source.format === VGM) return { bytes: source.bytes, findings: [] };
      const { module, findings } = moduleIn(source, options);
      return { bytes: writeVgm(module, songIn(module, options)), findings };
    },
  },
};

export const TBM_FORMATS = [
  MODULE,
  pieceFormat('song', 'tbs'),
  pieceFormat('instrument', 'tbi'),
  pieceFormat('waveform', 'tbw'),
  VGM,
];

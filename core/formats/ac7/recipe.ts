/** Builds a rhythm from ac7maker's JSON. */
import { suggest } from '../../base/text/suggest';
import { asError, attempt, hasErrors, type Finding } from '../../base/problems/problem';
import { findFile, type FileFinder } from '../../base/files/locate';
import { listed } from '../../base/text/wording';
import { readMidiFile } from '../../midi/file';
import { blankElement, blankRhythm, blankTrack, defaultMixer, everyPart } from './blank';
import { readToneChain, withChain } from './dsp';
import { addAtoms, setAtom, withDelaySend, withEffect } from './edit';
import { DroppedItems, Score } from './excerpt';
import { measuresFor, offeredMetre } from './from-sections';
import { MIN_TEMPO } from './messages';
import { atom, AtomType, COMMON_TIME, Flag, isDrumPart, METRES, metreName, modeFlag, nameOf, placeOf } from './model';
import { SPARE_ELEMENTS, ticksInBar, type Element, type Rhythm, type Track } from './model';
import { EFFECTS, INVERSIONS, TABLE_NAMES } from './names';
import { RecipeFields } from './recipe-fields';
import { hasTopLevelObject, MAX_RECIPE_SIZE, parseRecipeJson } from './recipe-json';

const MAX_NAME_LENGTH = 7;
const SWITCH = { Off: 0, On: 1 };

export interface RecipeFiles extends FileFinder {
  read(path: string, limit?: number): Uint8Array;
}

/** One entry of a recipe's list of tracks. */
interface TrackEntry {
  readonly fields: RecipeFields;
  readonly element: number;
  readonly track: Track;
  readonly score: Score;
  readonly channel: number;
}

/** Reads and parses the file that a field names. A problem with the file is reported at that field. */
type FileOpener = <T>(fields: RecipeFields, key: string, parse: (bytes: Uint8Array) => T) => T | undefined;

/** Recognises a recipe, even one with errors. The start of the file is enough, if it reaches the "rhythm" field. */
export const isRecipe = (bytes: Uint8Array): boolean => hasTopLevelObject(bytes, 'rhythm');

function fileOpener(recipePath: string, files: RecipeFiles): FileOpener {
  const opened = new Map<string, unknown>();
  return <T>(fields: RecipeFields, key: string, parse: (bytes: Uint8Array) => T) => {
    const name = fields.text(key);
    if (name === undefined) return undefined;
    const path = findFile(files, name, recipePath);
    const hint = "Correct its path, which starts from the recipe's folder.";
    if (path === undefined)
      return fields.refuse(
        key,
        'file-missing',
        `there is no file "${name}"`,
        suggest(name, files.neighbours(name, recipePath), hint),
      );
    const value =
      opened.get(key + path) ??
      attempt(
        () => parse(files.read(path)),
        ({ code, problem, remedy }) => fields.refuse(key, code, `${name}: ${problem}`, remedy),
      );
    opened.set(key + path, value);
    return value as T | undefined;
  };
}

function readFlags(fields: RecipeFields, part: number): number {
  const followsChords = fields.number('chord_sync', 0, 1) !== 0;
  const playsMajor = fields.number('with_major', 0, 1) !== 0;
  const playsMinor = fields.number('with_minor', 0, 1) !== 0;
  if (!playsMajor && !playsMinor)
    fields.refuse('with_minor', 'invalid-value', 'the track would never play', 'Set it or with_major to 1.');
  const syncFlag = followsChords || isDrumPart(part) ? 0 : Flag.NoChordSync;
  return syncFlag | modeFlag({ playsMajor, playsMinor });
}

function readTrack(fields: RecipeFields, element: number, part: number): Track {
  const blank = blankTrack(element, part);
  const flags = readFlags(fields, part);
  const table = fields.choice('conversion_table', Object.fromEntries(TABLE_NAMES.map((name, at) => [name, at])));
  const breakPoint = fields.number('break_point', 0, 12);
  const lowestNote = fields.number('lowest_note', 0, 127);
  const inversion = fields.choice('inversion', INVERSIONS);
  const retrigger = fields.choice('retrigger', SWITCH);
  const forcesRoot = fields.choice('f-root', SWITCH) === 1;
  const chords = blank.chords && {
    table: table ?? blank.chords.table,
    breakPoint: breakPoint ?? blank.chords.breakPoint,
    lowestNote: lowestNote ?? 0,
    inversion: inversion ?? 0,
    retriggers: retrigger !== 0,
    forcesRoot,
  };
  return { ...blank, flags, chords };
}

function readTrackEntry(fields: RecipeFields, open: FileOpener): TrackEntry[] {
  fields.require('part', 'element', 'source_file', 'source_channel');
  const part = fields.number('part', 1, 8);
  const element = fields.number('element', 1, 12);
  const channel = fields.number('source_channel', 1, 16);
  const track = readTrack(fields, (element ?? 1) - 1, (part ?? 1) - 1);
  const onWarning = ({ code, place, problem, remedy, option }: Finding): void => {
    // A recipe has no field that chooses a song.
    const advice = option === 'song' ? 'To use another, convert that song to a MIDI file of its own.' : remedy;
    fields.warn('source_file', code, place ? `${place}: ${problem}` : problem, advice);
  };
  const score = open(fields, 'source_file', (bytes) => new Score(readMidiFile(bytes, { onWarning })));
  fields.warnOfUnknownKeys();
  if (!part || !element || !channel || !score) return [];
  if (SPARE_ELEMENTS.includes(element - 1))
    fields.warn('element', 'unused', 'a CT-X has no button for this element', 'Use another.');
  const used = score.channelsIn().map((each) => String(each + 1));
  if (!used.includes(String(channel)))
    fields.warn(
      'source_channel',
      'empty',
      'it has no notes',
      `The channels that have notes: ${listed(used, 'and') || 'none'}.`,
    );
  return [{ fields, element: element - 1, track, score, channel: channel - 1 }];
}

/** Builds an element, whose metre and length come from its MIDI files. */
function elementOf(index: number, entries: readonly TrackEntry[], findings: Finding[]): Element {
  const metre = offeredMetre(entries[0]?.score.firstMetre ?? COMMON_TIME);
  const longest = entries.reduce((most, { score }) => Math.max(most, score.end), 0);
  const measures = attempt(
    () => measuresFor(longest, metre, placeOf(index)),
    (problem) => findings.push(asError(problem)),
  );
  if (measures === undefined) return blankElement(index);
  const range = { start: 0, end: measures * ticksInBar(metre) };
  const tracks = entries.map(({ fields, track, score, channel }) => {
    const dropped = new DroppedItems();
    const own = metreName(offeredMetre(score.firstMetre));
    if (own !== metreName(metre))
      fields.warn('source_file', 'mismatch', `it is in ${own}, but the element is in ${metreName(metre)}`, '');
    const data = score.trackData(channel, range, dropped);
    dropped.add('notes past the last bar', score.notesOn(channel, { start: range.end, end: Infinity }).length);
    findings.push(...dropped.findings(fields.path));
    return { ...track, data };
  });
  return { ...blankElement(index, metre, measures), tracks: everyPart(index, tracks) };
}

/** Reads a part's tone, mixer settings and effects. Returns a function that applies them to an element. */
function readPart(fields: RecipeFields, position: number, open: FileOpener): (element: Element) => Element {
  const part = (fields.number('part', 1, 8) ?? Math.min(8, position + 1)) - 1;
  const defaults = defaultMixer(part);
  const level = (key: string): number | undefined => fields.number(key, 0, 127);
  const row = {
    patch: level('patch') ?? defaults.patch,
    bank: level('bank_msb') ?? defaults.bank,
    volume: level('volume') ?? defaults.volume,
    pan: (fields.number('pan', -64, 63) ?? 0) + 64,
    reverb: level('reverb_send') ?? defaults.reverb,
    chorus: level('chorus_send') ?? defaults.chorus,
  };
  const delay = level('delay_send') ?? 0;
  const dsp = fields.object('dsp');
  const tone = dsp && open(dsp, 'tone_file', readToneChain);
  fields.findings.push(...(tone?.findings ?? []).map((finding) => ({ ...finding, place: dsp!.path })));
  fields.warnOfUnknownKeys();
  dsp?.warnOfUnknownKeys();
  return (element) => {
    const mixed = { ...element, mixer: element.mixer.with(part, row) };
    return withChain(withDelaySend(mixed, part, delay), part, tone?.chain ?? []);
  };
}

function readSettings(fields: RecipeFields): Rhythm {
  const name = fields.text('name')?.trim() ?? '';
  const metre = fields.choice('time_signature', Object.fromEntries(METRES.map((each) => [metreName(each), each])));
  let rhythm = blankRhythm(name.normalize().slice(0, MAX_NAME_LENGTH), metre);
  if (nameOf(rhythm) !== name)
    fields.warn('name', 'lossy', `it became "${nameOf(rhythm)}"`, `Use up to ${MAX_NAME_LENGTH} plain characters.`);
  const tempo = fields.number('tempo', MIN_TEMPO, 255);
  const volume = fields.number('volume', 0, 127);
  if (tempo !== undefined) rhythm = setAtom(rhythm, atom(AtomType.Tempo, tempo));
  if (volume !== undefined) rhythm = setAtom(rhythm, atom(AtomType.Volume, volume));
  for (const effect of EFFECTS)
    rhythm = withEffect(rhythm, effect, fields.choice(`${effect.name}_type`, effect.values) ?? null);
  return rhythm;
}

/** Builds the recipe at `path`. It returns no rhythm if any finding is an error, and throws if the text is not JSON. */
export function buildRecipe(path: string, files: RecipeFiles): { rhythm?: Rhythm; findings: Finding[] } {
  const findings: Finding[] = [];
  const { source, root } = parseRecipeJson(files.read(path, MAX_RECIPE_SIZE));
  const fields = new RecipeFields(source, root, '', findings).requiredObject('rhythm');
  const settings = readSettings(fields);
  const open = fileOpener(path, files);
  const partSettings = fields.list('parts').map((each, at) => readPart(each, at, open));
  const entries = fields.list('tracks').flatMap((each) => readTrackEntry(each, open));
  const elements = settings.elements.map((_, index) => {
    const own = entries.filter(({ element }) => element === index);
    return partSettings.reduce((element, apply) => apply(element), elementOf(index, own, findings));
  });
  for (const [position, each] of fields.list('elements').entries()) {
    const index = (each.number('element', 1, 12) ?? Math.min(12, position + 1)) - 1;
    const drum = each.bytes('var_33', 7);
    const melodic = each.bytes('var_35', 6);
    const atoms = [];
    if (drum) atoms.push(atom(AtomType.DrumEq, ...drum));
    if (melodic) atoms.push(atom(AtomType.PartEq, ...melodic));
    elements[index] = addAtoms(elements[index]!, atoms);
    each.warnOfUnknownKeys('omit');
  }
  fields.warnOfUnknownKeys();
  return { rhythm: hasErrors(findings) ? undefined : { ...settings, elements }, findings };
}

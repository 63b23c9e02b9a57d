import { chooseSong } from '../../audio/song';
import type { Description } from '../../base/text/description';
import { stemOf } from '../../base/files/file-name';
import { counted } from '../../base/text/wording';
import { holdsNotes, type FileType, type Format, type Source } from '../../contracts/format';
import { choiceOption, type Schema } from '../../contracts/options';
import { SONG_OPTIONS } from '../../contracts/shared-options';
import { isMidiFile } from '../../midi/file';
import { arrange } from './arrange';
import { withElementCount, type RhythmResult } from './edit';
import { countNotes } from './events';
import { Score } from './excerpt';
import { rhythmFromMidi } from './from-sections';
import { isStyle, rhythmFromStyle } from './from-style';
import { AtomType, ELEMENT_NAMES, measuresOf, metreName, metreOf, nameOf, valueOf, type Rhythm } from './model';
import { isRhythm, readRhythm } from './read';
import { rhythmToMidi } from './to-midi';
import { checkRhythmBytes, checkRhythm, writeChecked } from './verify';

export interface RhythmOptions {
  /** A rhythm has 6 or 12. */
  readonly elements?: number;
}

const RHYTHM_OPTIONS = {
  elements: choiceOption([6, 12], {
    purpose: '.ac7 output',
    description: 'How many elements the rhythm has: 6 for CTK and WK keyboards, or 12 for the CT-X.',
    byDefault: 'that of a rhythm, or else 12',
  }),
};

/** A style is a MIDI file with more chunks, and so its content is recognised as one. */
export const STYLE: FileType<'style'> = {
  id: 'style',
  title: 'Yamaha style',
  extensions: ['.sty', '.prs', '.sst', '.bcs', '.pcs', '.pst', '.fps'],
};

/** Only its chain of effects is read, for a part of a rhythm. */
export const TONE: FileType<'tone'> = { id: 'tone', title: 'Casio tone', extensions: ['.ton'] };

export function describeRhythm(rhythm: Rhythm): Description {
  const tempo = valueOf(rhythm, AtomType.Tempo) ?? null;
  const volume = valueOf(rhythm, AtomType.Volume) ?? null;
  const elements = rhythm.elements.map((element, at) => ({
    name: ELEMENT_NAMES[at]!,
    timeSignature: metreName(metreOf(element)),
    measures: measuresOf(element),
    tracks: element.tracks.length,
    notes: countNotes(element.tracks),
  }));
  const timeSignature = metreName(metreOf(rhythm));
  return {
    data: { name: nameOf(rhythm), timeSignature, tempo, volume, elements },
    facts: [
      ['Name', nameOf(rhythm)],
      ['Layout', `${elements.length} elements, ${timeSignature}${tempo ? `, tempo ${tempo}` : ''}`],
      ...elements
        .filter(({ notes }) => notes > 0)
        .map((each) => {
          const length = `${counted(each.measures, 'bar')} of ${each.timeSignature}`;
          return [each.name, `${length}, ${counted(each.notes, 'note')}`] as const;
        }),
    ],
  };
}

function rhythmOf(source: Source, song: number | undefined): RhythmResult {
  if (source.format === AC7) {
    chooseSong({ song }, 1);
    return { rhythm: readRhythm(source.bytes), findings: [] };
  }
  const { sequence, findings } = source.notes({ song });
  const score = new Score(sequence);
  const name = stemOf(source.name ?? 'Rhythm');
  const made =
    isMidiFile(source.bytes) && isStyle(score)
      ? rhythmFromStyle(source.bytes, name, song)
      : rhythmFromMidi(score, name);
  return { ...made, findings: [...findings, ...made.findings] };
}

export const AC7: Format<'ac7', RhythmOptions> = {
  id: 'ac7',
  title: 'Casio rhythm',
  extensions: ['.ac7'],
  association: { mimeType: 'audio/x-casio-ac7' },
  detect: isRhythm,
  isSong: true,
  hasSongs: true,
  describe: ({ bytes }) => describeRhythm(readRhythm(bytes)),
  verify: ({ bytes }) => checkRhythm(readRhythm(bytes)),
  readOptionsFor: (output): Schema =>
    output === AC7 ? {} : { chords: SONG_OPTIONS.chords, sections: SONG_OPTIONS.sections },
  readPerformance: ({ bytes }, options) => arrange(readRhythm(bytes), options),
  readNotes({ bytes }, options) {
    const isArranged = [options.chords, options.sections, options.song].some((each) => each !== undefined);
    return isArranged
      ? { sequence: arrange(readRhythm(bytes), options), findings: [] }
      : rhythmToMidi(readRhythm(bytes));
  },
  writer: {
    accepts: holdsNotes,
    sources: 'a MIDI file, a Yamaha style or a song',
    options: RHYTHM_OPTIONS,
    convert(source, options) {
      const made = rhythmOf(source, options.song);
      const { rhythm, findings } = withElementCount(made.rhythm, options.elements ?? made.rhythm.elements.length);
      const isUnchanged = source.format === AC7 && rhythm === made.rhythm;
      const bytes = isUnchanged ? checkRhythmBytes(source.bytes) : writeChecked(rhythm);
      return { bytes, findings: [...made.findings, ...findings] };
    },
  },
};

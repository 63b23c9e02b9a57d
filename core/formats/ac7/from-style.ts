/** Makes a rhythm from a Yamaha style. */
import { InputError } from '../../base/problems/problem';
import { readMidiFile } from '../../midi/file';
import { defaultChords } from './blank';
import { readCasm, Transposition, type ChannelRule } from './casm';
import { lossWarning, type RhythmResult } from './edit';
import { Score, type DroppedItems } from './excerpt';
import { rhythmFromSections, sectionsOf, type Route, type Router } from './from-sections';
import { FIRST_CHANNEL } from './messages';
import { Flag, isDrumPart, KIT_BANK, modeFlag, PARTS, type MixerRow } from './model';
import { INVERSIONS, Table } from './names';

const Bank = { MegaVoice: 8, EffectKit: 126, DrumKit: 127 };
/** From this note up, a MegaVoice plays noises instead of pitches. */
const FIRST_NOISE = 96;
/** MegaVoices have their own program numbers. This table gives the General MIDI program for each. */
const MEGA_PROGRAMS: Readonly<Record<number, number>> = {
  0: 24,
  1: 25,
  2: 25,
  3: 27,
  4: 29,
  5: 30,
  6: 26,
  16: 32,
  17: 33,
  18: 34,
  19: 35,
  56: 61,
  64: 56,
  82: 66,
};
const KITS = [0, 8, 16, 24, 25, 32, 40, 48];
/**
 * XG has drums below General MIDI's range. This table gives the General MIDI 2 note for each, or the most similar drum.
 */
const LOW_DRUMS: Readonly<Record<number, number>> = {
  13: 86,
  14: 87,
  15: 27,
  16: 28,
  17: 29,
  18: 30,
  19: 39,
  20: 32,
  21: 33,
  22: 34,
  25: 38,
  27: 38,
  28: 38,
  29: 38,
  30: 85,
  31: 38,
  32: 31,
  33: 35,
  34: 40,
};
/**
 * In a guitar track each note of the octave stands for a string, or for the bass. These pitches make an open C chord.
 */
const GUITAR_STRINGS = [48, 43, 43, 43, 48, 52, 52, 55, 55, 60, 60, 64];
/** Says whether one of Yamaha's chord types has a minor third. */
const hasMinorThird = (type: number): boolean => type >= 8 && type <= 18;
/** These of Yamaha's chord types have a flat fifth. */
const FLAT_FIFTHS = [11, 17, 18, 21];

export const isStyle = (score: Score): boolean => sectionsOf(score, (name) => /^SFF[12]$/.test(name)).length > 0;

/** Where a style has no CASM, its channels are written over C major 7. */
const defaultRule = (channel: number, element: number): ChannelRule => ({
  destination: channel,
  playsMajor: true,
  playsMinor: true,
  root: 0,
  chordType: 2,
  highKey: 6,
  lowestNote: 0,
  transposition: Transposition.Root,
  retriggers: true,
  table: defaultChords(element, channel - FIRST_CHANNEL).table,
});

/** Moves a note from the chord that it is written over to plain C major. */
function overPlainC(note: number, { root, chordType, table, transposition }: ChannelRule): number {
  if (transposition === Transposition.Guitar) return GUITAR_STRINGS[note % 12]!;
  const moved = note - (root > 6 ? root - 12 : root);
  if (table === Table.NoChange) return moved;
  const degree = moved % 12;
  if (degree === 3 && hasMinorThird(chordType)) return moved + 1;
  if (degree === 6 && FLAT_FIFTHS.includes(chordType)) return moved + 1;
  return degree >= 10 && table === Table.Basic ? moved + 12 - degree : moved;
}

function generalMidiDrum(note: number, bank: number | undefined): number | undefined {
  if (bank === Bank.EffectKit) return undefined;
  return note >= 35 && note <= 84 ? note : LOW_DRUMS[note];
}

function kitRoute(part: number, row: Partial<MixerRow>, dropped: DroppedItems): Route {
  const { patch = 0, bank } = row;
  return {
    part,
    mixer: { ...row, bank: KIT_BANK, patch: patch > 55 ? 0 : KITS.findLast((kit) => kit <= patch) },
    flags: isDrumPart(part) ? 0 : Flag.NoChordSync,
    mapNote(note) {
      const mapped = generalMidiDrum(note, bank);
      if (mapped === undefined) dropped.add('drum notes with no General MIDI equal');
      return mapped;
    },
  };
}

function toneRoute(part: number, row: Partial<MixerRow>, given: ChannelRule, dropped: DroppedItems): Route {
  const { patch = 0 } = row;
  const isMega = row.bank === Bank.MegaVoice;
  const rule = given.transposition === Transposition.Guitar ? { ...given, table: Table.Basic } : given;
  const { table, transposition, highKey, lowestNote, retriggers } = rule;
  const isUnmoved = transposition === Transposition.Fixed && table === Table.NoChange;
  const inversion = transposition === Transposition.Root ? 0 : INVERSIONS.On!;
  return {
    part,
    mixer: { ...row, bank: 0, patch: (isMega ? MEGA_PROGRAMS[patch] : undefined) ?? patch },
    flags: isUnmoved ? Flag.NoChordSync : 0,
    chords: { table, breakPoint: highKey, inversion, retriggers, forcesRoot: false, lowestNote },
    mapNote(note) {
      if (isMega && note >= FIRST_NOISE) {
        dropped.add('MegaVoice noises');
        return undefined;
      }
      const moved = isUnmoved ? note : overPlainC(note, rule);
      if (moved < 0) return moved + 12;
      return moved > 127 ? moved - 12 : moved;
    },
  };
}

export function rhythmFromStyle(bytes: Uint8Array, name: string, song?: number): RhythmResult {
  const file = readMidiFile(bytes, { song });
  const score = new Score(file);
  const casm = readCasm(file.rest);
  const route: Router = (channel, section, element, dropped) => {
    const rule = casm.has(section.name) ? casm.get(section.name)!.get(channel) : defaultRule(channel, element);
    const part = (rule?.destination ?? 0) - FIRST_CHANNEL;
    const count = score.notesOn(channel, section).length;
    if (!rule || !PARTS.includes(part)) {
      dropped.add('notes of channels that go to no part', count);
      return undefined;
    }
    if (!rule.playsMajor && !rule.playsMinor) {
      dropped.add('notes for other chords than C and Cm', count);
      return undefined;
    }
    const row = { ...score.mixerOf(rule.destination, section), ...score.mixerOf(channel, section) };
    const isKit = isDrumPart(part) || (row.bank ?? 0) >= Bank.EffectKit;
    const given = isKit ? kitRoute(part, row, dropped) : toneRoute(part, row, rule, dropped);
    return { ...given, flags: given.flags! | modeFlag(rule) };
  };
  const sections = sectionsOf(score, (marker) => /^(main|fill|intro|ending)/i.test(marker));
  if (sections.length === 0)
    throw new InputError({ code: 'empty', problem: 'the style has no sections', remedy: 'Save it again.' });
  const { rhythm, findings } = rhythmFromSections(score, name, sections, route);
  return { rhythm, findings: [...findings, lossWarning("Yamaha's voices became their nearest in General MIDI")] };
}

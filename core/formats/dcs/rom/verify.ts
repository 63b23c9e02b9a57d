/** Checks a set against every rule that a real board depends on. */
import { attempt, type Finding } from '../../../base/problems/problem';
import { grouped, hex } from '../../../base/text/wording';
import { checksum, chipName, fromPointer, MAX_CHIPS } from './catalog';
import { readContents, streamPlace, trackPlace, type SetContents, type SetStream } from './contents';
import { boardOf, is1993, isDataOnly, type Firmware } from './firmware';
import { crossesBank, isAligned } from './placement';
import { describeTrackNumber, instructionsOf, Op, operandsOf, VARIABLE_COUNT, type Track } from './program';
import type { Chip, RomSet } from './rom-set';
import { noticesOfSet } from './set-notices';
import { findStall, toSteps } from './steps';

const REBUILD = 'Rebuild the set.';
const REPACK = 'To correct that, repack the set, for example with a Repack statement.';

export const DATA_ONLY_PROBLEM =
  'this is a data-only set, with no firmware: it plays in Romsmith, but not on a real board or in PinMAME';

function dataOnlyWarning(firmware: Firmware): Finding {
  const finding = { code: 'hardware-rule', severity: 'warning', problem: DATA_ONLY_PROBLEM } as const;
  if (is1993(firmware)) {
    const remedy =
      'Romsmith has no firmware of its own for the 1993 families, so name the zip of a game that you own as the prototype, for example with a Prototype statement.';
    return { ...finding, remedy, option: 'prototype' };
  }
  const remedy = "To run it there, build it with Romsmith's firmware or a game's, for example with Firmware romsmith;";
  return { ...finding, remedy, option: 'firmware' };
}

function checkChip(chip: Chip, firmware: Firmware): Finding[] {
  if (!Number.isInteger(chip.index) || chip.index >= MAX_CHIPS) {
    const problem = 'an entry names a bank that is not the first of a chip';
    return [{ code: 'malformed', severity: 'error', place: 'catalog', problem, remedy: REBUILD }];
  }
  if (chip.isIntact) return [];
  const describe = (size: number, sum: number): string => `${grouped(size)} bytes with checksum $${hex(sum, 4)}`;
  const { file } = chip;
  const actual = file ? `${file.name} has ${describe(file.bytes.length, checksum(file.bytes))}` : 'no file matches';
  const problem = `the catalog expects ${describe(chip.size, chip.checksum)}, but ${actual}`;
  const remedy = file ? 'The chip is damaged: read or download it again.' : "Add the missing chip's file.";
  const code = file ? 'bad-checksum' : 'file-missing';
  return [{ code, severity: 'error', place: `chip ${chipName(firmware, chip.index)}`, problem, remedy }];
}

export const checkChips = (chips: readonly Chip[], firmware: Firmware): Finding[] =>
  chips.flatMap((chip) => checkChip(chip, firmware));

function checkTrack(track: Track, firmware: Firmware, { tables }: SetContents, set: RomSet): Finding[] {
  const findings = new Map<string, Finding>();
  const report = (severity: Finding['severity'], code: Finding['code'], problem: string, remedy = REBUILD): void => {
    findings.set(problem, { code, severity, place: trackPlace(track.number), problem, remedy });
  };
  const checks = {
    channel(channel: number) {
      if (channel < firmware.channelCount) return;
      report(
        'error',
        'hardware-rule',
        `it uses channel ${channel}, and the firmware has 0 to ${firmware.channelCount - 1}`,
      );
    },
    variable(variable: number) {
      if (variable >= VARIABLE_COUNT)
        report('error', 'hardware-rule', `it uses variable ${variable}, and the firmware has 0 to 79`);
    },
    track(number: number) {
      if (set.trackPointer(number) !== undefined) return;
      report(
        'warning',
        'not-found',
        `it leads to track ${describeTrackNumber(number)}, which is empty`,
        'The board ignores that.',
      );
    },
  };

  checks.channel(track.channel);
  if (track.type === 'deferred') checks.track(track.target);
  if (track.type === 'indirect') {
    checks.variable(track.variable);
    tables.get(track.table)?.forEach((number) => checks.track(number));
  }
  let openLoops = 0;
  for (const { opcode, operands } of instructionsOf(track)) {
    operandsOf(opcode, firmware)!.forEach((kind, index) => {
      if (kind === 'channel' || kind === 'variable' || kind === 'track') checks[kind](operands[index]!);
    });
    if (opcode === Op.StartLoop) openLoops++;
    if (opcode === Op.EndLoop && openLoops === 0)
      report('warning', 'unused', 'it ends a loop that is not open', 'The board ignores that.');
    else if (opcode === Op.EndLoop) openLoops--;
  }
  const steps = attempt(
    () => toSteps(instructionsOf(track)),
    ({ code, problem }) => report('error', code, problem),
  );
  if (steps && findStall(steps, track.channel))
    report('error', 'hardware-rule', 'it has a loop that never waits, which hangs the board');
  return [...findings.values()];
}

function checkStream({ pointer, trackNumber, preamble }: SetStream, firmware: Firmware): Finding[] {
  const { offset } = fromPointer(firmware, pointer);
  const { bankSize } = boardOf(firmware);
  const problems: string[] = [];
  if (!isAligned(offset, preamble.size)) problems.push('its bits start at an odd address, which crashes a board');
  if (crossesBank(offset, preamble.size, bankSize))
    problems.push(`its preamble crosses a ${grouped(bankSize)}-byte bank boundary, which crashes a board`);
  const place = streamPlace(pointer, trackNumber);
  return problems.map((problem) => ({
    code: 'hardware-rule',
    severity: 'error',
    place,
    problem,
    remedy: REPACK,
    option: 'repack',
  }));
}

export function verifySet(set: RomSet, contents = readContents(set)): Finding[] {
  const { firmware } = set;
  return [
    ...checkChips(set.chips, firmware),
    ...noticesOfSet(set),
    ...contents.faults,
    ...contents.tracks.flatMap((track) => checkTrack(track, firmware, contents, set)),
    ...contents.streams.flatMap((stream) => checkStream(stream, firmware)),
    ...(isDataOnly(set.u2) ? [dataOnlyWarning(firmware)] : []),
  ];
}

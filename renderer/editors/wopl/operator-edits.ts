/** Edits whole operators. An index is an operator's place in the file, and not its number on the chip. */
import { fieldOf, Flag, withField, type Instrument, type Operator } from '../../../core/formats/wopl/model';

const ENVELOPE_FIELDS = ['attack', 'decay', 'sustain', 'release', 'sustains', 'scalesRate'] as const;

/** Editing an operator of a blank slot clears the slot's Blank flag. An edit that changes nothing returns its input. */
export function withOperator(instrument: Instrument, index: number, operator: Operator): Instrument {
  if (operator.join() === instrument.operators[index]!.join()) return instrument;
  return {
    ...instrument,
    operators: instrument.operators.with(index, operator),
    flags: instrument.flags & ~Flag.Blank,
  };
}

export function withOperatorsSwapped(instrument: Instrument, first: number, second: number): Instrument {
  const { operators } = instrument;
  return withOperator(withOperator(instrument, first, operators[second]!), second, operators[first]!);
}

export const withEnvelopeOf = (operator: Operator, source: Operator): Operator =>
  ENVELOPE_FIELDS.reduce((result, field) => withField(result, field, fieldOf(source, field)), operator);

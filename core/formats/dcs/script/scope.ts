/** Turns the names and numbers that steps mention into operands, within what the firmware allows. */
import { describePointer } from '../rom/catalog';
import { allStreams, allTracks, type SetContents } from '../rom/contents';
import { describeFirmware, type Firmware } from '../rom/firmware';
import {
  describeTrackNumber,
  instructionsOf,
  isPlayableTrack,
  isSpecialCommand,
  Op,
  VARIABLE_COUNT,
} from '../rom/program';
import type { Diagnostics } from '../../../base/problems/diagnostics';
import { tryOrUndefined } from '../../../base/problems/problem';
import { loudnessOfStreams } from '../stream/levels';
import type { Evaluator } from './evaluate';
import { locateFile, type FileFinder } from '../../../base/files/locate';
import { applyParameters, type StreamParameters } from './parameters';
import { describeSpan, type Span } from '../../../base/problems/source-file';
import {
  FOUR_HEX_DIGITS,
  statementsOf,
  type Expression,
  type Parameter,
  type Statement,
  type StatementOf,
} from './syntax';
import { isText } from './token-reader';

const TABLE_COUNT = 256;
const NO_LIMIT = Number.MAX_SAFE_INTEGER;

export interface FileStream {
  readonly name: string;
  /** This is undefined if the file was not found, which has been reported. */
  readonly path?: string;
  readonly parameters: StreamParameters;
  /** This is the place of the file's name in the script. */
  readonly span: Span;
  /** These are the stream's own parameters, without the defaults. */
  readonly writtenParameters: readonly Parameter[];
  /** These are the defaults that were in force where the stream was declared. */
  readonly defaults?: StreamParameters;
  /** A list of parameters would be inserted at this offset, if the stream has none. */
  readonly declarationEnd: number;
  /** This is the address of the prototype's stream that it replaces. */
  readonly replaces?: number;
  /** Measures the sound that it replaces, in LUFS. The result is undefined if that is silent. */
  readonly oldLoudness?: () => number | undefined;
  /** If the stream is one of the prototype's, to be encoded smaller, this is it as a `.dcs` file. `path` then only names it. */
  readonly original?: Uint8Array;
}

/** A stream that is taken from the prototype as it is. */
export interface KeptStream {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly pointer: number;
}

export type ProjectStream = FileStream | KeptStream;

export const isFileStream = (stream: ProjectStream): stream is FileStream => 'span' in stream;

export class Scope {
  /** A stream operand is an index into this list. */
  readonly streams: ProjectStream[];
  /** These are the default parameters that apply to the statement being resolved. */
  defaults: StreamParameters = {};
  /** This counts the steps that errors have left out. Such an error may have been reported at a declaration. */
  droppedSteps = 0;
  readonly diagnostics: Diagnostics;
  private readonly streamsByPointer: Map<number, number>;
  /** This holds the index of each declared stream, variable and table. */
  private readonly indexes = new Map<Statement, number>();

  constructor(
    readonly evaluator: Evaluator,
    readonly firmware: Firmware,
    private readonly files: FileFinder,
    private readonly base?: SetContents,
  ) {
    this.diagnostics = evaluator.diagnostics;
    const kept = base ? allStreams(base) : [];
    this.streams = kept.map(({ pointer, bytes }) => ({ name: describePointer(pointer), pointer, bytes }));
    this.streamsByPointer = new Map(kept.map(({ pointer }, index) => [pointer, index]));
  }

  /** Gives every stream, variable and table its index, so that a name can be used before its declaration. */
  declareAll(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === 'defaults')
        this.defaults = applyParameters(this.defaults, statement.parameters, this.evaluator, this.files);
      if (statement.kind === 'stream') this.declareStream(statement);
    }
    this.defaults = {};
    const tracks = this.base ? allTracks(this.base) : [];
    const keptVariables = tracks.flatMap((track) => [
      ...(track.type === 'indirect' ? [track.variable] : []),
      ...instructionsOf(track).flatMap(({ opcode, operands }) =>
        opcode === Op.SetVariable ? operands.slice(0, 1) : [],
      ),
    ]);
    this.assignIndexes(statementsOf(statements, 'variable'), VARIABLE_COUNT, keptVariables);
    this.assignIndexes(statementsOf(statements, 'table'), TABLE_COUNT, this.base?.tables.keys() ?? []);
  }

  private declareStream(statement: StatementOf<'stream'>): void {
    const { name, file, parameters } = statement;
    const replaced = statement.replaces && this.resolveStreamAddress(statement.replaces);
    const old = replaced === undefined ? undefined : this.streams[replaced]!;
    if (old && isFileStream(old)) {
      const message = `that stream is already replaced, at ${describeSpan(old.span)}`;
      this.diagnostics.error(statement.replaces!.span, 'duplicate', message, 'Keep one of the two.');
    }
    const index = replaced ?? this.streams.length;
    this.indexes.set(statement, index);
    this.streams[index] = {
      name: name.text,
      path: locateFile(this.files, file.text, file, this.diagnostics),
      parameters: this.parametersOf(parameters, this.defaults, (statement.replaces ?? statement.tracks) !== undefined),
      span: file,
      writtenParameters: parameters,
      defaults: this.defaults,
      declarationEnd: statement.span.end,
      replaces: old && !isFileStream(old) ? old.pointer : undefined,
      oldLoudness: old && !isFileStream(old) ? () => this.loudnessOf(old) : undefined,
    };
  }

  private loudnessOf({ bytes }: KeptStream): number | undefined {
    const loudness = tryOrUndefined(() => loudnessOfStreams([bytes], this.firmware.format));
    return Number.isFinite(loudness) ? loudness : undefined;
  }

  /** A default of `Loudness=match` is only for the streams that replace something. */
  parametersOf(written: readonly Parameter[], defaults: StreamParameters, replacesSound = false): StreamParameters {
    const parameters = applyParameters(defaults, written, this.evaluator, this.files);
    if (parameters.loudness !== 'match' || replacesSound) return parameters;
    const own = written.findLast(({ name }) => isText(name, 'Loudness'));
    const remedy = 'Give a loudness such as -16 LUFS, or say what it replaces.';
    if (own) this.diagnostics.error(own.value.span, 'invalid-value', 'this stream replaces no sound to match', remedy);
    return { ...parameters, loudness: undefined };
  }

  /** A declaration without an index gets the lowest one that neither the script nor the prototype uses. */
  private assignIndexes(
    statements: readonly StatementOf<'variable' | 'table'>[],
    count: number,
    kept: Iterable<number>,
  ): void {
    const owners = new Map<number, string>();
    for (const statement of statements) {
      const { kind, name, index } = statement;
      const statedIndex = index && this.evaluator.integer(index, `the index of a ${kind}`, 0, count - 1);
      if (statedIndex === undefined) continue;
      if (owners.has(statedIndex))
        this.diagnostics.error(
          index!.span,
          'duplicate',
          `${owners.get(statedIndex)} already has index ${statedIndex}`,
          'Choose another index.',
        );
      owners.set(statedIndex, name.text);
      this.indexes.set(statement, statedIndex);
    }
    const taken = new Set([...owners.keys(), ...kept]);
    let nextFree = 0;
    for (const statement of statements.filter(({ index }) => !index)) {
      while (taken.has(nextFree)) nextFree++;
      if (nextFree < count) this.indexes.set(statement, nextFree++);
      else
        this.diagnostics.error(
          statement.name,
          'over-limit',
          `the firmware has room for ${count} ${statement.kind}s`,
          `Declare fewer ${statement.kind}s.`,
        );
    }
  }

  indexOf(statement: Statement): number | undefined {
    return this.indexes.get(statement);
  }

  streamAt(pointer: number): number | undefined {
    return this.streamsByPointer.get(pointer);
  }

  private resolveStreamAddress(address: Expression): number | undefined {
    const pointer = this.evaluator.integer(address, 'an address', 0, 0xffffff);
    if (pointer === undefined) return undefined;
    if (!this.base) {
      this.diagnostics.add(address.span, {
        severity: 'error',
        code: 'invalid-value',
        problem: 'a stream has an address only in a set being patched',
        remedy: 'Build the script as a patch, for example by adding Patch; to it.',
        option: 'patch',
      });
      return undefined;
    }
    const index = this.streamAt(pointer);
    if (index === undefined) {
      this.diagnostics.add(address.span, {
        severity: 'error',
        code: 'not-found',
        problem: `no track plays a stream at ${describePointer(pointer)}`,
        remedy: "The prototype's description lists the addresses of its streams.",
        operation: 'info',
      });
    }
    return index;
  }

  /** Resolves a name of this kind. If the expression is a number, or names only a constant, it calls `otherwise`. */
  private resolveNameOr(
    kind: 'stream' | 'variable' | 'table',
    expression: Expression,
    otherwise: () => number | undefined,
  ): number | undefined {
    const { symbols } = this.evaluator;
    if (expression.kind !== 'name') return otherwise();
    if (!symbols.has(kind, expression.name) && symbols.has('constant', expression.name)) return otherwise();
    const symbol = symbols.use(kind, expression.name);
    return symbol && this.indexes.get(symbol.statement);
  }

  stream(expression: Expression): number | undefined {
    if (expression.kind !== 'string')
      return this.resolveNameOr('stream', expression, () => this.resolveStreamAddress(expression));
    const { text, span } = expression;
    const parameters = this.parametersOf(expression.parameters, this.defaults);
    this.streams.push({
      name: `"${text}"`,
      path: locateFile(this.files, text, span, this.diagnostics),
      parameters,
      span,
      writtenParameters: expression.parameters,
      defaults: this.defaults,
      declarationEnd: span.end,
    });
    return this.streams.length - 1;
  }

  variable(expression: Expression): number | undefined {
    return this.resolveNameOr('variable', expression, () =>
      this.evaluator.integer(expression, 'a variable', 0, VARIABLE_COUNT - 1),
    );
  }

  table(expression: Expression): number | undefined {
    return this.resolveNameOr('table', expression, () =>
      this.evaluator.integer(expression, 'a table', 0, TABLE_COUNT - 1),
    );
  }

  channel(expression: Expression): number | undefined {
    const channel = this.evaluator.integer(expression, 'a channel', -NO_LIMIT, NO_LIMIT);
    const { channelCount } = this.firmware;
    if (channel === undefined || (channel >= 0 && channel < channelCount)) return channel;
    const message = `there is no channel ${channel} (${describeFirmware(this.firmware)})`;
    return this.diagnostics.error(expression.span, 'hardware-rule', message, `Use 0 to ${channelCount - 1}.`);
  }

  trackNumber(expression: Expression): number | undefined {
    const { symbols } = this.evaluator;
    const unknownName =
      expression.kind === 'name' && !symbols.has('track', expression.name) ? expression.name : undefined;
    if (unknownName && !FOUR_HEX_DIGITS.test(unknownName.text)) {
      // This reports a missing track, where the evaluator would speak of a missing constant.
      symbols.use('track', unknownName);
      return undefined;
    }
    const number = this.evaluator.trackNumber(expression);
    if (number === undefined || isPlayableTrack(number)) return number;
    const reason = isSpecialCommand(number) ? 'takes it for a special command' : 'drops commands from $8000 up';
    const message = `the host cannot send track ${describeTrackNumber(number)}: the board ${reason}`;
    const ifName = unknownName ? ` If ${unknownName.text} is meant as a name, declare it.` : '';
    return this.diagnostics.error(
      expression.span,
      'hardware-rule',
      message,
      `Use $0000 to $55A9, or $5600 to $7FFF.${ifName}`,
    );
  }
}

/** Reads a scene line by line, so that one mistake does not hide the next. */
import type { ProblemCode } from '../../../base/problems/codes';
import type { Diagnostics } from '../../../base/problems/diagnostics';
import { attempt, InputError } from '../../../base/problems/problem';
import { textOf, type SourceFile, type Span } from '../../../base/problems/source-file';
import { suggest } from '../../../base/text/suggest';
import { parseNumber, parseTrackNumber } from '../../../base/text/typed-numbers';
import { grouped } from '../../../base/text/wording';
import { NAME_PATTERN } from '../assist/compose';
import { MAX_VOLUME } from '../board/mixer';
import { MAX_RENDERED_FRAMES } from '../board/perform';
import { isPlayableTrack } from '../rom/program';
import { FRAME_SECONDS } from '../stream/frame';
import { MAX_BYTES_PER_FRAME, MAX_SCENE_COMMANDS, MAX_SCENE_SIZE, SCENE_VERSION } from './scene';
import type { Scene, SceneAction, SceneLine, TrackReference } from './scene';

const MAX_LINE_LENGTH = 1000;
const COMMAND_WORDS = ['Track', 'Volume', 'Send', 'End'];
const EXAMPLE = 'Write a time and then a command, like 1.5 s Track Jackpot.';

/** This matches a line up to its comment. Two slashes inside quotes start none. */
const BEFORE_COMMENT = /^(?:"[^"]*"?|[^"/]|\/(?!\/))*/;
const TIMED_COMMAND = /^(\+?)\s*([\d.,]+\s*(?:(?:ms|sec|s|min)\b)?)\s*(\p{L}*)\s*(.*)$/isu;
const QUOTED = /^"((?:[^"]|"")*)"$/;
const NAME_AND_NUMBER = /^(.+?)\s*:\s*([^\s":]+)$/;
const HEX_GROUP = /^(?:\$|0x)?((?:[\da-f]{2})+)$/i;

function refuse(code: ProblemCode, problem: string, remedy: string): never {
  throw new InputError({ code, problem, remedy });
}

const unquote = (text: string): string | undefined => QUOTED.exec(text)?.[1]!.replaceAll('""', '"');

/** As in a script, a number without a unit counts frames. The result is not yet rounded. */
function readFrames(text: string): number {
  const hasUnit = /[a-z]$/i.test(text);
  const value = parseNumber(text, 'seconds');
  if (Number.isNaN(value)) refuse('syntax', `"${text}" is not a time`, 'Write it like 1.5 s or 200 ms.');
  if (!hasUnit && text.includes('.'))
    refuse('invalid-value', 'a time without a unit counts whole frames', `For seconds, write ${text} s.`);
  return hasUnit ? value / FRAME_SECONDS : value;
}

function readVolume(text: string): number {
  const volume = parseNumber(text);
  if (Number.isInteger(volume) && volume >= 0 && volume <= MAX_VOLUME) return volume;
  return refuse('invalid-value', `"${text}" is not a volume`, `Give a whole number from 0 to ${MAX_VOLUME}.`);
}

function readBytes(text: string): number[] {
  return text.split(/\s+/).flatMap((group) => {
    const digits = HEX_GROUP.exec(group)?.[1];
    if (!digits) refuse('syntax', 'Send takes whole bytes in hexadecimal', 'Write it like Send 55 AA C0 3F.');
    return digits.match(/../g)!.map((byte) => parseInt(byte, 16));
  });
}

class SceneReader {
  private readonly lines: SceneLine[] = [];
  private project: Scene['project'];
  private end: { readonly frame: number; readonly span: Span } | undefined;
  /** Relative times add up before they are rounded, so that a long run of them does not drift. */
  private exactFrame = 0;

  constructor(private readonly diagnostics: Diagnostics) {}

  get isFull(): boolean {
    return this.lines.length > MAX_SCENE_COMMANDS || this.diagnostics.isFull;
  }

  readLine(span: Span): void {
    const text = textOf(span);
    if (/^project\b/i.test(text)) return this.readProject(text, span);
    const [, plus, time, word = '', operand = ''] = TIMED_COMMAND.exec(text) ?? [];
    if (time === undefined) refuse('syntax', 'this line does not start with a time', EXAMPLE);
    const exactFrame = readFrames(time.trim()) + (plus ? this.exactFrame : 0);
    const frame = Math.round(exactFrame);
    if (frame >= MAX_RENDERED_FRAMES) refuse('over-limit', 'a scene must be under an hour', 'Give an earlier time.');
    this.exactFrame = exactFrame;
    if (word.toLowerCase() === 'end') return this.readEnd(frame, operand, span);
    const operandSpan = { ...span, start: span.end - operand.length };
    this.lines.push({ frame, action: this.readAction(word, operand, operandSpan), span: operandSpan });
    if (this.lines.length > MAX_SCENE_COMMANDS)
      refuse('over-limit', `a scene may have ${grouped(MAX_SCENE_COMMANDS)} commands`, 'Split it into several.');
  }

  private readProject(text: string, span: Span): void {
    const path = unquote(text.slice('project'.length).trim());
    if (!path) refuse('syntax', 'Project takes a path in quotes', 'Write it like Project "../project.dcsrom".');
    if (this.project) refuse('duplicate', 'the scene already names its project', 'Remove one of the two lines.');
    this.project = { path, span };
  }

  private readEnd(frame: number, operand: string, span: Span): void {
    if (operand) refuse('syntax', 'nothing may follow End on its line', 'Start a comment with //.');
    if (this.end) refuse('duplicate', 'the scene already has an End', 'Remove one of the two lines.');
    if (frame === 0) refuse('empty', 'the scene ends before it starts', 'Give End a later time.');
    this.end = { frame, span };
  }

  private readAction(word: string, operand: string, span: Span): SceneAction {
    switch (word.toLowerCase()) {
      case 'track':
        return this.readTrack(operand, span);
      case 'volume':
        return { kind: 'volume', volume: readVolume(operand) };
      case 'send':
        return { kind: 'send', bytes: readBytes(operand) };
      case '':
        return refuse('syntax', 'a command must follow the time', EXAMPLE);
      default:
        return refuse('syntax', `there is no command "${word}"`, suggest(word, COMMAND_WORDS));
    }
  }

  private readTrack(text: string, span: Span): TrackReference {
    const readName = (word: string): string | undefined => (NAME_PATTERN.test(word) ? word : unquote(word));
    const loneName = readName(text);
    if (loneName) return { kind: 'track', name: loneName };
    const [, nameText, numberText = text] = NAME_AND_NUMBER.exec(text) ?? [];
    const name = nameText && readName(nameText);
    const { value, warning } = parseTrackNumber(numberText);
    if ((nameText && !name) || !Number.isInteger(value)) {
      const remedy = 'Write Track Jackpot, Track $0200 or Track Jackpot : $0200. Put a name with spaces in quotes.';
      refuse('syntax', 'Track takes a name, a number or both', remedy);
    }
    if (value < 0 || !isPlayableTrack(value))
      refuse('invalid-value', `no track can have the number ${numberText}`, 'For other commands, use Send.');
    if (warning) this.diagnostics.add(span, warning);
    return { kind: 'track', name, number: value };
  }

  finish(): Scene {
    const bytesByFrame = new Map<number, number>();
    for (const { frame, action, span } of this.lines) {
      if (this.end && frame >= this.end.frame)
        this.diagnostics.warn(span, 'unused', 'the scene has ended by then', 'Give End a later time.');
      const before = bytesByFrame.get(frame) ?? 0;
      const after = before + (action.kind === 'send' ? action.bytes.length : action.kind === 'volume' ? 4 : 2);
      bytesByFrame.set(frame, after);
      if (before <= MAX_BYTES_PER_FRAME && after > MAX_BYTES_PER_FRAME) {
        const problem = `more than ${MAX_BYTES_PER_FRAME} bytes are sent in one frame, and may reach a firmware late`;
        this.diagnostics.warn(span, 'questionable', problem, 'Spread the commands over more time.');
      }
    }
    return { project: this.project, lines: this.lines, frameCount: this.end?.frame };
  }
}

function checkHeading(text: string): void {
  const version = /^scene\s+(\d+)$/i.exec(text)?.[1];
  if (version === undefined)
    refuse('syntax', 'a scene starts with its version', `Make the first line Scene ${SCENE_VERSION}.`);
  if (Number(version) !== SCENE_VERSION)
    refuse('unsupported', `this is a scene of version ${version}`, 'Open it with a newer Romsmith.');
}

/** Yields each line that is not empty, without its comment and the space around it. */
function* statementsIn(file: SourceFile, diagnostics: Diagnostics): Generator<Span> {
  // Ctrl-Z ends the files of old DOS editors.
  for (const { 0: line, index } of file.text.replaceAll('\x1a', ' ').matchAll(/[^\r\n]+/g)) {
    const code = BEFORE_COMMENT.exec(line.slice(0, MAX_LINE_LENGTH + 1))![0];
    const start = index + code.length - code.trimStart().length;
    const span = { file, start, end: start + code.trim().length };
    if (code.length > MAX_LINE_LENGTH)
      diagnostics.error(span, 'over-limit', `a line may have ${grouped(MAX_LINE_LENGTH)} characters`, 'Shorten it.');
    else if (span.end > span.start) yield span;
  }
}

/** Mistakes go to `diagnostics`, and the scene then holds the lines that could be read. */
export function readScene(file: SourceFile, diagnostics: Diagnostics): Scene {
  const reader = new SceneReader(diagnostics);
  const startOfFile = { file, start: 0, end: 0 };
  if (file.text.length > MAX_SCENE_SIZE) {
    diagnostics.error(startOfFile, 'over-limit', 'a scene may be 4 MB long', 'Split it into several.');
    return reader.finish();
  }
  const succeeds = (span: Span, work: () => void): boolean => {
    const errorsBefore = diagnostics.errorCount;
    attempt(work, (problem) => diagnostics.blame(span, problem));
    return diagnostics.errorCount === errorsBefore;
  };
  const statements = statementsIn(file, diagnostics);
  const first = statements.next();
  const heading = first.done ? startOfFile : first.value;
  // The lines of another version, or of another kind of file, would give only misleading errors.
  if (!succeeds(heading, () => checkHeading(textOf(heading)))) return reader.finish();
  for (const span of statements) {
    succeeds(span, () => reader.readLine(span));
    if (reader.isFull) break;
  }
  return reader.finish();
}

/** Proposes what may be typed at a caret. */
import { FAMILIES, FIRMWARE_CHOICES } from '../rom/firmware';
import { describeTrackNumber } from '../rom/program';
import { COMMAND_NAMES, COMMANDS } from '../script/commands';
import type { SymbolKind } from '../script/syntax';
import { EFFORTS } from '../stream/encoder/effort';
import { nextTrackNumber } from './compose';
import type { CaretContext } from './context';
import { PARAMETER_HELP, STATEMENT_HELP, STEP_HELP } from './help';
import type { ScriptModel } from './model';

export interface Completion {
  readonly kind: SymbolKind | 'keyword' | 'snippet' | 'parameter' | 'file';
  readonly label: string;
  /** This is in TextMate's snippet syntax. If it is left out, the label is inserted as it is. */
  readonly snippet?: string;
  readonly detail?: string;
}

const STATEMENT_SNIPPETS: Readonly<Record<Exclude<keyof typeof STATEMENT_HELP, 'Track'>, string>> = {
  Stream: 'Stream ${1:Name} "$2";',
  Var: 'Var ${1:Name};',
  Deferred: 'Deferred Indirect table ${1:Name} ($2);',
  Const: 'Const ${1:Name} = $2;',
  Default: 'Default encoding parameters ($1);',
  Signature: 'Signature "$1";',
  Prototype: 'Prototype "$1";',
  Board: 'Board ${1|1995,1994,1993b,1993a|};',
  Firmware: 'Firmware ${1|romsmith,prototype,none|};',
  Chips: 'Chips ${1:1M, 1M};',
  Fit: 'Fit;',
  Patch: 'Patch;',
  Repack: 'Repack;',
  Retime: 'Retime;',
  Keep: 'Keep $1;',
  Mute: 'Mute $1;',
  Shrink: 'Shrink $1 (Quality=${2:50});',
  Include: 'Include "$1";',
};

const PARAMETER_WORDS: Readonly<Record<string, readonly string[]>> = {
  effort: EFFORTS,
  loop: ['yes', 'no'],
  loudness: ['match'],
  trimsilence: ['yes', 'no'],
};
/** This gives the kind of name to propose after a keyword, or as the first argument of a call. */
const WANTED_NAMES: Readonly<Record<string, SymbolKind>> = {
  stream: 'stream',
  play: 'stream',
  var: 'variable',
  setvariable: 'variable',
  '[': 'variable',
  track: 'track',
  queue: 'track',
  defer: 'track',
  deferred: 'track',
  indirect: 'table',
};

const keywordCompletions = (labels: readonly string[]): Completion[] =>
  labels.map((label) => ({ kind: 'keyword', label }));

function trackSnippets(model: ScriptModel): Completion[] {
  const taken = new Set([...model.tracks, ...model.keptTracks].map(({ number }) => number));
  const head = (from: number, channel: number): string =>
    `Track \${1:Name} : \\${describeTrackNumber(nextTrackNumber(from, taken))} channel \${2:${channel}} {`;
  const track = (label: string, detail: string, from: number, channel: number, ...steps: string[]): Completion => ({
    kind: 'snippet',
    label,
    detail,
    snippet: [head(from, channel), ...steps.map((step) => `\t${step}`), '}'].join('\n'),
  });
  const level = 'SetMixingLevel(\\$70);';
  const duck = (change: string): string => `SetMixingLevel(channel 0, ${change} \\$28, steps 200 ms);`;
  return [
    track('Track', STATEMENT_HELP.Track, 1, 0, '$0'),
    track('Track: effect', 'Plays a sound once.', 0x100, 1, level, 'Play($3);', 'Wait(stream);'),
    track(
      'Track: music loop',
      'Plays a tune in an endless loop.',
      1,
      0,
      level,
      'Play($3, repeat forever);',
      'Wait(forever);',
    ),
    track(
      'Track: callout',
      'Plays a sound over ducked music.',
      0x200,
      3,
      duck('decrease'),
      level,
      'Play($3);',
      'Wait(stream);',
      duck('increase'),
      'Wait(200 ms);',
    ),
  ];
}

function namesOf(model: ScriptModel, kind: SymbolKind): Completion[] {
  const named = model.symbols
    .filter((symbol) => symbol.kind === kind)
    .map(({ name, declaration }) => ({ kind, label: name, detail: declaration }));
  const unnamed = kind === 'track' ? model.tracks.filter(({ name }) => !name) : [];
  return [
    ...named,
    ...unnamed.map(({ number, label }) => ({ kind, label: describeTrackNumber(number), detail: label })),
  ];
}

/** `call` is the word before the open parenthesis, and `previous` is the token before the caret. */
function completeArgument(call: string, previous: string, model: ScriptModel): Completion[] {
  const isFirst = previous === '(' || previous === '[' || (call === 'deferred' && previous === ',');
  let nameKind: SymbolKind | undefined;
  if (isFirst) nameKind = WANTED_NAMES[call];
  // In Wait, `stream` is not a keyword that a name follows.
  else if (call !== 'wait') nameKind = WANTED_NAMES[previous];
  if (previous !== ',') nameKind ??= 'constant';

  const keywords: string[] = [];
  if (call === 'wait' && isFirst) keywords.push('stream', 'forever');
  if (previous === 'repeat') keywords.push('forever');
  const command = COMMAND_NAMES.find((each) => each.toLowerCase() === call);
  if (command && '(,'.includes(previous)) keywords.push(...COMMANDS[command].keywords);
  return [...(nameKind ? namesOf(model, nameKind) : []), ...keywordCompletions(keywords)];
}

function stepSnippet(name: string): string {
  if (name === 'Loop') return 'Loop {\n\t$0\n}';
  return name === 'End' || name === 'Nop' ? `${name};` : `${name}($1);`;
}

/** These are the files that a script might name, with their paths as the script would write them. */
export type NameableFiles = Readonly<Record<'sets' | 'scripts' | 'sounds', readonly string[]>>;

export function complete(context: CaretContext, model: ScriptModel, files: NameableFiles): Completion[] {
  switch (context.kind) {
    case 'comment':
      return [];
    case 'statement': {
      const keywords = Object.entries(STATEMENT_SNIPPETS) as [keyof typeof STATEMENT_SNIPPETS, string][];
      return [
        ...trackSnippets(model),
        ...keywords.map(([label, snippet]) => ({
          kind: 'keyword' as const,
          label,
          snippet,
          detail: STATEMENT_HELP[label],
        })),
      ];
    }
    case 'step':
      return Object.entries(STEP_HELP)
        .filter(([label]) => !label.startsWith('Opcode'))
        .map(([label, detail]) => ({ kind: 'keyword', label, detail, snippet: stepSnippet(label) }));
    case 'string': {
      const paths = { prototype: files.sets, include: files.scripts, signature: [] }[context.keyword] ?? files.sounds;
      return paths.map((label) => ({ kind: 'file', label }));
    }
    case 'argument':
      return completeArgument(context.call, context.previous, model);
    case 'parameter':
      return Object.entries(PARAMETER_HELP).map(([label, detail]) => ({
        kind: 'parameter',
        label,
        detail,
        snippet: `${label}=`,
      }));
    case 'parameter-value':
      return PARAMETER_WORDS[context.name]
        ? keywordCompletions(PARAMETER_WORDS[context.name]!)
        : namesOf(model, 'constant');
    case 'board':
      return keywordCompletions(FAMILIES);
    case 'firmware':
      return keywordCompletions(FIRMWARE_CHOICES);
    case 'other':
      return [
        ...keywordCompletions(['channel', 'Defer', 'Indirect', 'replaces', 'track']),
        ...namesOf(model, 'constant'),
      ];
  }
}

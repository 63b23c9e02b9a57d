/** Turns a scene's lines into bytes, by finding each of its tracks in the script or the set as that is now. */
import { Diagnostics, type Diagnostic } from '../../../base/problems/diagnostics';
import type { SourceFile, Span } from '../../../base/problems/source-file';
import { suggest } from '../../../base/text/suggest';
import { parseTrackNumber } from '../../../base/text/typed-numbers';
import { hexBytes } from '../../../base/text/wording';
import { rangeOf, type TextEdit } from '../assist/range';
import type { TimedBytes } from '../board/perform';
import { volumeCommand } from '../board/render-on-dsp';
import { describeTrackNumber } from '../rom/program';
import { FOUR_HEX_DIGITS } from '../script/syntax';
import { readScene } from './read-scene';
import type { SceneLine, TrackReference } from './scene';
import type { ListedTrack, TrackDirectory } from './track-directory';
import { writeTrackReference } from './write-scene';

export interface SceneCommand extends TimedBytes {
  readonly line: number;
  /** This says what the command does, like "$0200 Jackpot" or "Volume 200". */
  readonly label: string;
  readonly track?: number;
}

export interface ResolvedScene {
  /** These are in the order of time. A command whose track was not found is left out. */
  readonly commands: readonly SceneCommand[];
  readonly frameCount?: number;
  readonly tracks: TrackDirectory;
  readonly diagnostics: readonly Diagnostic[];
  /** These edits give the scene the names and numbers that its tracks have now. */
  readonly updates: readonly TextEdit[];
}

interface FoundTrack {
  readonly track?: ListedTrack;
  /** The track has been renamed or renumbered since the line was written. */
  readonly isOutdated?: boolean;
}

function findByNumber(
  { name, number }: TrackReference,
  span: Span,
  tracks: TrackDirectory,
  report: Diagnostics,
): FoundTrack {
  // Four hexadecimal digits, like ACED, are a number unless a track has that name.
  if (number === undefined && FOUR_HEX_DIGITS.test(name!)) {
    const track = tracks.withNumber(parseTrackNumber(name!).value);
    if (track) return { track };
  }
  const track = tracks.withNumber(number);
  if (track && (name === undefined || tracks.source === 'set')) return { track };
  if (track) {
    const problem = `no track is named "${name}" now, so ${tracks.titleOf(track.number)} is played`;
    const remedy = `If it was renamed, write ${writeTrackReference(track)}. If it was deleted, remove the line.`;
    report.warn(span, 'not-found', problem, remedy);
    return { track, isOutdated: true };
  }
  const wanted = [name && `named "${name}"`, number !== undefined && `with the number ${describeTrackNumber(number)}`];
  const fallback =
    tracks.source === 'set' && number === undefined
      ? "A built set does not hold its script's names. Play the script itself, or give the track's number."
      : 'Name another track, or remove the line.';
  const names = tracks.all.flatMap((each) => each.name ?? []);
  const remedy = name === undefined ? fallback : suggest(name, names, fallback);
  report.error(span, 'not-found', `there is no track ${wanted.filter(Boolean).join(' or ')}`, remedy);
  return {};
}

/** The name counts before the number, because a composer renumbers tracks to suit the game. */
function findTrack(reference: TrackReference, span: Span, tracks: TrackDirectory, report: Diagnostics): FoundTrack {
  const { name, number } = reference;
  const named = name === undefined ? [] : tracks.withName(name);
  const exact = named.find((track) => track.number === number);
  if (exact) return { track: exact };
  const [track] = named;
  if (!track) return findByNumber(reference, span, tracks, report);
  if (named.length > 1) {
    const remedy = `Give its number too, like ${writeTrackReference(track)}.`;
    report.error(span, 'ambiguous', `several tracks are named "${name}"`, remedy);
    return {};
  }
  if (number === undefined) return { track };
  const problem = `${name} has moved from ${describeTrackNumber(number)} to ${describeTrackNumber(track.number)}`;
  report.warn(span, 'mismatch', problem, `It is played there. To say so, write ${writeTrackReference(track)}.`);
  return { track, isOutdated: true };
}

export function resolveScene(file: SourceFile, tracks: TrackDirectory): ResolvedScene {
  const diagnostics = new Diagnostics();
  const { lines, frameCount } = readScene(file, diagnostics);
  const updates: TextEdit[] = [];
  // A track that is sent a hundred times is reported once, at its first line.
  const known = new Map<string, FoundTrack>();

  function resolve({ action, span }: SceneLine): Omit<SceneCommand, 'frame' | 'line'> | undefined {
    if (action.kind === 'volume') return { bytes: volumeCommand(action.volume), label: `Volume ${action.volume}` };
    if (action.kind === 'send') return { bytes: action.bytes, label: `Send ${hexBytes(action.bytes)}` };
    const key = JSON.stringify([action.name, action.number]);
    if (!known.has(key) && !diagnostics.isFull) known.set(key, findTrack(action, span, tracks, diagnostics));
    const { track, isOutdated } = known.get(key) ?? {};
    if (!track) return undefined;
    if (isOutdated) updates.push({ range: rangeOf(span), text: writeTrackReference(track) });
    const { number } = track;
    return { bytes: [number >> 8, number & 0xff], label: tracks.titleOf(number), track: number };
  }

  const commands = lines.flatMap((line) => {
    const command = resolve(line);
    return command ? [{ ...command, frame: line.frame, line: file.positionOf(line.span.start).line }] : [];
  });
  commands.sort((a, b) => a.frame - b.frame);
  return { commands, frameCount, tracks, diagnostics: diagnostics.all, updates };
}

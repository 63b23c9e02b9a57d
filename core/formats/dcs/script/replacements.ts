/** Resolves the statements that change a game's tracks without writing them anew: `replaces track`, Mute and Shrink. */
import { attempt } from '../../../base/problems/problem';
import { describeSpan, type Span } from '../../../base/problems/source-file';
import { sumOf } from '../../../base/sum';
import { listed } from '../../../base/text/wording';
import { describePointer } from '../rom/catalog';
import { trackPlace } from '../rom/contents';
import { describeTrackNumber, ENDLESS, Op, streamsOf, type Track } from '../rom/program';
import { writeStreamFile } from '../stream/file';
import type { SetTracks } from '../track/set-tracks';
import { measureTrack } from '../track/track-levels';
import type { TrackSound } from '../track/track-sound';
import { isFileStream, type FileStream, type Scope } from './scope';
import type { Expression, Statement, StatementOf } from './syntax';
import { isText } from './token-reader';

/** A stream with fewer bytes than this for each frame has nothing to give. */
const LEAST_BYTES_PER_FRAME = 4;
const LEAST_SHRUNK_SIZE = 200;
const SHRINK_PARAMETERS = ['Quality', 'Priority', 'MaxBytes', 'BitRate', 'Effort', 'Type', 'Subtype'];

export interface ReplacedTrack {
  /** This is the game's track, whose stream operands are still addresses. */
  readonly track: Track;
  readonly oldSound: TrackSound;
  /** This is the index of the new stream in the project. */
  readonly stream: number;
  readonly repeats: boolean;
  /** This is the place of the track's number in the script. */
  readonly origin: Span;
}

export class TrackChanges {
  readonly replaced = new Map<number, ReplacedTrack>();
  readonly muted = new Set<number>();
  /** This has the place of each track's change, by the track's number. */
  readonly spans = new Map<number, Span>();

  constructor(
    private readonly scope: Scope,
    private readonly game: SetTracks | undefined,
  ) {}

  /** Reports the fault, and returns undefined, unless the game has this track. */
  private findTrack(expression: Expression): Track | undefined {
    const { diagnostics } = this.scope;
    const number = this.scope.trackNumber(expression);
    if (number === undefined) return undefined;
    if (!this.game) {
      diagnostics.add(expression.span, {
        severity: 'error',
        code: 'invalid-value',
        problem: "only a patch can change a game's track",
        remedy: 'Name the game with a Prototype statement, and add Patch; to the script.',
        option: 'patch',
      });
      return undefined;
    }
    const track = this.game.track(number);
    if (track) return track;
    diagnostics.add(expression.span, {
      severity: 'error',
      code: 'not-found',
      problem: `the game has no track ${describeTrackNumber(number)}`,
      remedy: "The game's description lists its tracks. To add a track, write a Track statement.",
      operation: 'info',
    });
    return undefined;
  }

  private claimTrack(expression: Expression): Track | undefined {
    const track = this.findTrack(expression);
    const first = track && this.spans.get(track.number);
    if (first) {
      const message = `track ${describeTrackNumber(track.number)} is already changed, at ${describeSpan(first)}`;
      return this.scope.diagnostics.error(expression.span, 'duplicate', message, 'Keep one of the two.');
    }
    if (track) this.spans.set(track.number, expression.span);
    return track;
  }

  private findSound(track: Track, span: Span): TrackSound | undefined {
    const { diagnostics } = this.scope;
    const errorsBefore = diagnostics.errorCount;
    const sound = attempt(
      () => this.game!.readSound(track),
      (fault) => diagnostics.blame(span, { ...fault, place: trackPlace(track.number) }),
    );
    if (sound || diagnostics.errorCount > errorsBefore) return sound;
    const source = this.game!.profileOf(track).source?.track;
    const remedy = source
      ? `It leads to track ${describeTrackNumber(source.number)}. Replace that one.`
      : 'To give it a sound, write it anew with a Track statement.';
    return diagnostics.error(
      span,
      'empty',
      `track ${describeTrackNumber(track.number)} plays no sound of its own`,
      remedy,
    );
  }

  private replaceTracks(statement: StatementOf<'stream'>, numbers: readonly Expression[]): void {
    const { scope, game } = this;
    const stream = scope.indexOf(statement)!;
    const source = scope.streams[stream] as FileStream;
    const replaced = numbers.flatMap((expression): ReplacedTrack[] => {
      const track = this.claimTrack(expression);
      const oldSound = track && this.findSound(track, expression.span);
      if (!oldSound) return [];
      const repeats = source.parameters.loop ?? oldSound.loopStart !== undefined;
      return [{ track, oldSound, stream, repeats, origin: expression.span }];
    });
    for (const each of replaced) this.replaced.set(each.track.number, each);
    const oldLoudness = (): number | undefined => {
      const all = replaced.flatMap(
        ({ track, oldSound }) => measureTrack(track, oldSound, game!.streams, game!.firmware).streamLoudness ?? [],
      );
      return all.length > 0 ? sumOf(all) / all.length : undefined;
    };
    scope.streams[stream] = { ...source, oldLoudness };
  }

  /** Makes a stream to encode out of each of the game's streams that the tracks play. */
  private shrink({ numbers, parameters }: StatementOf<'shrink'>): void {
    const { scope, game } = this;
    for (const { name } of parameters.filter((each) => !SHRINK_PARAMETERS.some((known) => isText(each.name, known)))) {
      const remedy = `Shrink changes only the size, so it takes ${listed(SHRINK_PARAMETERS, 'and')}.`;
      scope.diagnostics.error(name, 'invalid-value', `${name.text} cannot be used here`, remedy);
    }
    const ownParameters = { ...scope.parametersOf(parameters, {}), loop: false };
    for (const expression of numbers) {
      const track = this.findTrack(expression);
      for (const pointer of track ? streamsOf(track) : []) {
        const index = scope.streamAt(pointer)!;
        const old = game!.streams.get(pointer);
        if (!old || isFileStream(scope.streams[index]!)) continue;
        if (old.size < Math.max(LEAST_SHRUNK_SIZE, LEAST_BYTES_PER_FRAME * old.preamble.frameCount)) continue;
        scope.streams[index] = {
          name: describePointer(pointer),
          path: `stream ${describePointer(pointer)}`,
          original: writeStreamFile({ format: game!.firmware.format, stream: old.bytes }),
          parameters: ownParameters,
          span: expression.span,
          writtenParameters: parameters,
          declarationEnd: expression.span.end,
          replaces: pointer,
        };
      }
    }
  }

  /** The streams must have been declared. */
  resolve(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === 'stream' && statement.tracks) this.replaceTracks(statement, statement.tracks);
      if (statement.kind === 'shrink') this.shrink(statement);
      if (statement.kind !== 'mute') continue;
      for (const expression of statement.numbers) {
        const track = this.claimTrack(expression);
        if (track) this.muted.add(track.number);
      }
    }
  }
}

/**
 * Stands in for a replaced track until the new sound's length is known. It plays the stream in the way that decides how
 * that is encoded: as a seamless loop, or once.
 */
export function provisionalTrack({ track, oldSound, stream, repeats }: ReplacedTrack): Track {
  if (track.type !== 'program') return track;
  const operands = [oldSound.channel, stream, repeats && !oldSound.hasPause ? ENDLESS : 1];
  return {
    ...track,
    instructions: track.instructions.map((each) => (each.opcode === Op.Play ? { ...each, operands } : each)),
  };
}

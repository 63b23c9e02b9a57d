/** Warns when a script's track leaves out something of the game's track that the game may wait for. */
import type { Diagnostics } from '../../../base/problems/diagnostics';
import { hex, listed } from '../../../base/text/wording';
import { allTracks, type SetContents } from '../rom/contents';
import { describeTrackNumber, instructionsOf, Op, type Instruction, type Track } from '../rom/program';
import { scriptActions } from './assemble';
import type { Project, ScriptTrack } from './resolve';

type Doing = Pick<Instruction, 'opcode' | 'operands'>;
type AnyTrack = Track | ScriptTrack;

const ownActionsOf = (track: AnyTrack): readonly Doing[] =>
  track.type === 'script' ? scriptActions(track.steps) : instructionsOf(track);

/** A track may leave a cue to another that it queues. */
function actionsFrom(first: AnyTrack, tracks: ReadonlyMap<number, AnyTrack>): Doing[] {
  const reached = new Set([first]);
  for (const track of reached) {
    for (const { opcode, operands } of ownActionsOf(track)) {
      const queued = opcode === Op.Queue && tracks.get(operands[0]!);
      if (queued) reached.add(queued);
    }
  }
  return [...reached].flatMap(ownActionsOf);
}

const operandsIn = (actions: readonly Doing[], wanted: number): Set<number> =>
  new Set(actions.flatMap(({ opcode, operands }) => (opcode === wanted ? [operands[0]!] : [])));

export function checkGameCues(project: Project, game: SetContents, diagnostics: Diagnostics): void {
  const oldTracks = new Map(allTracks(game).map((track) => [track.number, track]));
  const newTracks = new Map<number, AnyTrack>(
    [...project.keptTracks, ...project.tracks].map((track) => [track.number, track]),
  );
  for (const track of project.tracks) {
    const old = oldTracks.get(track.number);
    if (!old || old.type === 'invalid' || (track.type === 'script' && track.isBroken)) continue;
    const number = describeTrackNumber(track.number);
    const warn = (problem: string, remedy: string): void =>
      diagnostics.warn(track.origin, 'questionable', `the game's track ${number} ${problem}`, remedy);
    const oldActions = actionsFrom(old, oldTracks);
    const newActions = actionsFrom(track, newTracks);
    const dropped = (opcode: number): number[] => {
      const kept = operandsIn(newActions, opcode);
      return [...operandsIn(oldActions, opcode)].filter((operand) => !kept.has(operand));
    };
    const replies = dropped(Op.WriteDataPort).map((byte) => `$${hex(byte, 2)}`);
    const orReplace = `To change only its sound, use Stream with replaces track ${number}.`;
    if (replies.length > 0)
      warn(
        `sends the ${replies.length > 1 ? 'replies' : 'reply'} ${listed(replies, 'and')} on the data port, and this one does not`,
        `The game may wait for that, so add WriteDataPort(${replies[0]}); to it. ${orReplace}`,
      );
    for (const channel of dropped(Op.StartDeferred))
      warn(
        `starts the deferred track of channel ${channel}, and this one does not`,
        `The game's next music would never come, so add StartDeferred(channel ${channel}); to it. ${orReplace}`,
      );
    if (old.channel !== track.channel)
      warn(
        `is on channel ${old.channel}, and this one is on channel ${track.channel}`,
        `The game relies on which tracks stop each other, so use channel ${old.channel}.`,
      );
  }
}

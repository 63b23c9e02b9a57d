/** Finds the tracks that are worth showing together with a track. */
import { Op, instructionsOf, setsLevel } from '../rom/program';
import type { StepNode } from '../script/syntax';
import type { LiveScript } from './live-script';
import { callOf } from './step-place';

function startsDeferredOn(script: LiveScript, block: readonly StepNode[], channel: number): boolean {
  return block.some((node) => {
    if (node.action?.kind === 'loop') return startsDeferredOn(script, node.action.body, channel);
    const argument = callOf(node, 'StartDeferred')?.args[0];
    return argument !== undefined && script.evaluator.evaluate(argument.value)?.value === channel;
  });
}

/** For a deferred track, this returns the tracks that can start it. For any other, it returns none. */
export function findStarters(script: LiveScript, number: number): number[] {
  const track = script.track(number);
  if (!track || track.type === 'program') return [];
  const written = [...script.trackStatements]
    .filter(([, { body }]) => body.kind === 'program' && startsDeferredOn(script, body.steps, track.channel))
    .map(([each]) => each);
  const kept = script.catalog.keptContents.tracks.filter((each) =>
    instructionsOf(each).some(({ opcode, operands }) => opcode === Op.StartDeferred && operands[0] === track.channel),
  );
  return [...written, ...kept.map((each) => each.number)];
}

/** Returns each track that bears on this one, with the reason. */
export function suggestCompanions(script: LiveScript, number: number): Map<number, string> {
  const reasons = new Map(findStarters(script, number).map((each) => [each, 'starts it']));
  const track = script.track(number);
  const instructions = track ? instructionsOf(track) : [];
  const channelsOf = (matches: (opcode: number) => boolean): number[] =>
    instructions.filter(({ opcode }) => matches(opcode)).map(({ operands }) => operands[0]!);
  const started = channelsOf((opcode) => opcode === Op.StartDeferred);
  const affected = channelsOf((opcode) => setsLevel(opcode) || opcode === Op.Stop);
  const { tracks, keptTracks } = script.catalog.model;
  for (const other of [...tracks, ...keptTracks]) {
    if (other.type !== 'program' && started.includes(other.channel)) reasons.set(other.number, 'is started by it');
    if (other.type === 'program' && other.channel !== track?.channel && affected.includes(other.channel))
      reasons.set(other.number, 'is ducked or stopped by it');
  }
  return reasons;
}

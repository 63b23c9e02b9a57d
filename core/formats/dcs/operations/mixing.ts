/** The operations behind the studio's Mix view. Two take the chips that it has built, so as not to build them again. */
import * as z from 'zod/mini';
import type { NamedFile } from '../../../base/archives/zip';
import { Diagnostics } from '../../../base/problems/diagnostics';
import { refuseErrors } from '../../../base/problems/problem';
import { defineOperation } from '../../../contracts/operation';
import { customOption, listOf, numberOption, pathOption, required } from '../../../contracts/options';
import { MAX_RENDERED_FRAMES } from '../board/perform';
import { analyseScript } from '../project/build';
import { MAX_TRACK_NUMBER } from '../rom/program';
import { RomSet } from '../rom/rom-set';
import { measureBalance, type RoleBalance } from '../scene/balance';
import { changeLevel, type LevelChange } from '../scene/change-level';
import { mixScene, type SceneMix } from '../scene/scene-mix';
import { readSource } from '../script/load';
import { scriptFilesFor } from './build-script';
import { SEND } from './play';
import type { DcsContext } from './services';

const CHIPS = required(
  customOption<readonly NamedFile[]>(z.array(z.object({ name: z.string(), bytes: z.instanceof(Uint8Array) })), {
    description: "The set's chips.",
    expected: 'a list of files',
    typeName: 'NamedFile[]',
  }),
);

export const MIX_SCENE = defineOperation({
  summary: "Render a scene's commands, and return the peaks of the mix and its overflows.",
  input: {
    chips: CHIPS,
    sends: listOf(SEND),
    frames: numberOption({ min: 1, max: MAX_RENDERED_FRAMES, description: 'The length of the scene.' }),
  },
  run: ({ chips, sends = [], frames }): SceneMix => mixScene(RomSet.open(chips), sends, frames),
});

export const MEASURE_BALANCE = defineOperation({
  summary: "Compare each track's loudness with the median of its role.",
  input: { chips: CHIPS },
  run: ({ chips }): RoleBalance[] => measureBalance(RomSet.open(chips)),
});

export const CHANGE_LEVEL = defineOperation({
  summary: 'Return the edits of a script that make a track louder or quieter.',
  input: {
    script: required(pathOption({ description: 'The script.' })),
    track: required(numberOption({ min: 0, max: MAX_TRACK_NUMBER, description: "The track's number." })),
    decibels: required(numberOption({ min: -200, max: 200, allowsFraction: true, description: 'The change.' })),
  },
  run({ script, track, decibels }, context: DcsContext): LevelChange {
    const files = scriptFilesFor(script, context);
    const diagnostics = new Diagnostics();
    const { project, statements, evaluator } = analyseScript(readSource(script, files), files, {}, diagnostics);
    refuseErrors(diagnostics.all);
    return changeLevel(project!, statements, evaluator, track, decibels);
  },
});

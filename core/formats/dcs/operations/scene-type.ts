/** A scene, as `info`, `verify` and `dcs play` know it. */
import { Diagnostics } from '../../../base/problems/diagnostics';
import { hasErrors, InputError, warning } from '../../../base/problems/problem';
import { SourceFile } from '../../../base/problems/source-file';
import { decodeText } from '../../../base/text/encoding';
import { counted } from '../../../base/text/wording';
import { hasExtensionOf } from '../../../contracts/format';
import type { ProjectType } from '../../../contracts/operation';
import { RomSet } from '../rom/rom-set';
import { warnOfOverflows } from '../scene/overflows';
import { readScene } from '../scene/read-scene';
import { resolveScene, type ResolvedScene } from '../scene/resolve-scene';
import { describeTime, MAX_SCENE_SIZE, SCENE_EXTENSION } from '../scene/scene';
import { mixScene } from '../scene/scene-mix';
import type { TrackDirectory } from '../scene/track-directory';
import { ScriptFiles } from '../script-files';
import { buildScript } from './build-script';
import { directoryOfScript } from './open-set';
import type { DcsContext, DcsServices } from './services';

function readSceneFile(path: string, { files }: DcsContext): SourceFile {
  if ((files.system.status(path)?.size ?? 0) > MAX_SCENE_SIZE) {
    const remedy = 'Check that it is a scene, or split it into several.';
    throw new InputError({ code: 'over-limit', file: path, problem: 'a scene may be 4 MB long', remedy });
  }
  return new SourceFile(path, decodeText(files.read(path)));
}

/** Reports the scene's warnings, and ends the operation if it has errors. */
export function loadScene(path: string, tracks: TrackDirectory, context: DcsContext): ResolvedScene {
  const scene = resolveScene(readSceneFile(path, context), tracks);
  context.reportOrStop(scene.diagnostics);
  return scene;
}

export const DCS_SCENE: ProjectType<'dcs-scene', DcsServices> = {
  id: 'dcs-scene',
  title: 'DCS scene',
  extensions: [SCENE_EXTENSION],
  detect: (start, path) => hasExtensionOf(DCS_SCENE, path) && !decodeText(start).includes('\0'),
  describe(path, context) {
    const diagnostics = new Diagnostics();
    const { project, lines, frameCount } = readScene(readSceneFile(path, context), diagnostics);
    const errors = diagnostics.errorCount;
    const commands = lines.map(({ frame, action }) => ({ frame, ...action }));
    return {
      data: { project: project?.path ?? null, frames: frameCount ?? null, commands, errors },
      facts: [
        ['Project', project?.path ?? 'not named'],
        ['Length', frameCount === undefined ? 'until the board falls silent' : describeTime(frameCount)],
        ['Contents', counted(lines.length, 'command')],
        ...(errors > 0 ? [['Mistakes', `${counted(errors, 'error')}, which verifying it will list`] as const] : []),
      ],
    };
  },
  async verify(path, context) {
    const file = readSceneFile(path, context);
    const diagnostics = new Diagnostics();
    const { project } = readScene(file, diagnostics);
    if (diagnostics.errorCount > 0) return diagnostics.all;
    if (!project) {
      const problem = 'it names no project, so its tracks and its mix were not checked';
      return [...diagnostics.all, warning('not-found', problem, 'Add a line like Project "../project.dcsrom".')];
    }
    const script = new ScriptFiles(context.files).locate(project.path, path);
    if (script === undefined) {
      const remedy = "Give the script's path from the scene's folder.";
      diagnostics.error(project.span, 'file-missing', `there is no script "${project.path}"`, remedy);
      return diagnostics.all;
    }
    const built = await buildScript(script, {}, context);
    if (!built.set) return built.diagnostics;
    const scene = resolveScene(file, directoryOfScript(script, context));
    if (hasErrors(scene.diagnostics)) return scene.diagnostics;
    const { overflows } = mixScene(RomSet.open(built.set.chips), scene.commands, scene.frameCount);
    return [...scene.diagnostics, ...warnOfOverflows(overflows, scene.tracks, path)];
  },
};

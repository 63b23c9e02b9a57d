import { shallowRef, watchEffect, type ShallowRef } from 'vue';
import type { DcsSet } from '../../../../core/formats/dcs/operations/studio';
import { tracksOfScript, type TrackDirectory } from '../../../../core/formats/dcs/scene/track-directory';
import { isCancellation, messageOf } from '../../../base/errors';
import type { DcsProject } from '../project';

export interface BuiltProject {
  readonly set: DcsSet;
  readonly tracks: TrackDirectory;
}

export type LastBuild = Readonly<ShallowRef<BuiltProject | undefined>>;

/** Says why a build could not be mixed or measured. */
export const describeFailure = (error: unknown): string =>
  isCancellation(error) ? 'The job was cancelled. It starts again with the next edit.' : messageOf(error);

/** Keeps the last set that was built with the names that its tracks had, so that half-typed edits disturb nothing. */
export function followBuilds(project: DcsProject): LastBuild {
  const built = shallowRef<BuiltProject>();
  watchEffect(() => {
    const set = project.set.value;
    const model = project.model.value;
    if (set && model && project.isSetCurrent.value && !project.hasErrors.value)
      built.value = { set, tracks: tracksOfScript(model) };
  });
  return built;
}

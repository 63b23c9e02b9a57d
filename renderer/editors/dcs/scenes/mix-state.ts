/** What the Mix view knows of a project. It lasts as long as the project is open, whichever view is shown. */
import { effectScope, onUnmounted, ref, watch, type Ref } from 'vue';
import { playTrack } from '../actions';
import { openProjects, type DcsProject } from '../project';
import { BalanceState } from './balance-state';
import { followBuilds, type LastBuild } from './built-project';
import { ScenesState } from './scenes-state';

export const MIX_VIEWS = ['Scenes', 'Balance'] as const;

export interface MixState {
  readonly view: Ref<(typeof MIX_VIEWS)[number]>;
  readonly built: LastBuild;
  readonly scenes: ScenesState;
  readonly balance: BalanceState;
}

const states = new WeakMap<DcsProject, MixState>();

function createState(project: DcsProject): MixState {
  const scope = effectScope(true);
  return scope.run(() => {
    watch(openProjects, (open) => open.includes(project) || scope.stop());
    const built = followBuilds(project);
    return {
      view: ref(MIX_VIEWS[0]),
      built,
      scenes: new ScenesState(project, built),
      balance: new BalanceState(project, built),
    };
  })!;
}

export function mixOf(project: DcsProject): MixState {
  if (!states.has(project)) states.set(project, createState(project));
  return states.get(project)!;
}

/** Counts the calling component among the views of a state for as long as it is mounted. */
export function countAsView({ viewCount }: { readonly viewCount: Ref<number> }): void {
  viewCount.value++;
  onUnmounted(() => viewCount.value--);
}

/** Plays the scene or the track that is chosen in the Mix view. Resolves to false if there is none. */
export async function playInMix(project: DcsProject): Promise<boolean> {
  const { view, scenes, balance } = mixOf(project);
  const track = balance.chosen.value;
  if (view.value === 'Scenes' && scenes.chosen.value !== undefined) await scenes.play();
  else if (view.value === 'Balance' && track) await playTrack(project, track.number);
  else return false;
  return true;
}

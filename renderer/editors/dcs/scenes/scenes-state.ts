/** The scenes of an open project: which is chosen, how it mixes with the last build, and its replay. */
import { computed, nextTick, onScopeDispose, ref, shallowRef, watch, watchEffect } from 'vue';
import { hasErrors } from '../../../../core/base/problems/problem';
import { SourceFile } from '../../../../core/base/problems/source-file';
import type { TimedBytes } from '../../../../core/formats/dcs/board/perform';
import { resolveScene, type ResolvedScene } from '../../../../core/formats/dcs/scene/resolve-scene';
import type { SceneMix } from '../../../../core/formats/dcs/scene/scene-mix';
import { FRAME_SECONDS } from '../../../../core/formats/dcs/stream/frame';
import { coalesce } from '../../../base/coalesce';
import { runAsJob } from '../../../base/operations';
import { stemOf } from '../../../base/paths';
import { problemOf, useProblems } from '../../../shell/problems';
import type { DcsProject } from '../project';
import { describeFailure, type LastBuild } from './built-project';
import { SCENE_LANGUAGE } from './scene-content';
import { openTextOf, SceneFiles } from './scene-files';

const MIX_MILLISECONDS = 150;
const LEAD_IN_FRAMES = Math.round(1 / FRAME_SECONDS);

interface MixOutcome {
  readonly path: string;
  /** These two tell what was mixed. */
  readonly chips: unknown;
  readonly sendsKey: string;
  readonly mix?: SceneMix;
  readonly failure?: string;
}

const sendsOf = ({ commands }: ResolvedScene): TimedBytes[] => commands.map(({ frame, bytes }) => ({ frame, bytes }));

export class ScenesState {
  readonly files: SceneFiles;
  readonly chosen = ref<string>();
  /** This counts the mounted views that show a scene. With none, nothing is mixed. */
  readonly viewCount = ref(0);
  readonly loops = ref(false);
  readonly isRecording = ref(false);
  /** Play starts in this frame. */
  readonly startFrame = ref(0);
  /** This is the index of the chosen overflow. */
  readonly overflowIndex = ref(0);
  lastPlayedOverflow: number | undefined;
  private readonly replayed = ref<string>();
  private readonly outcome = shallowRef<MixOutcome>();

  private readonly text = computed(() => this.chosen.value && this.files.textOf(this.chosen.value));
  readonly scene = computed(() => {
    const path = this.chosen.value;
    const tracks = this.built.value?.tracks;
    const text = this.text.value;
    return path && tracks && text !== undefined ? resolveScene(new SourceFile(path, text), tracks) : undefined;
  });
  readonly hasErrors = computed(() => hasErrors(this.scene.value?.diagnostics ?? []));
  private readonly sendsKey = computed(() => {
    const scene = this.scene.value;
    return scene && JSON.stringify([sendsOf(scene), scene.frameCount]);
  });

  /** The last mix of the chosen scene stays in view until the next is ready. */
  private readonly ownOutcome = computed(() =>
    this.outcome.value?.path === this.chosen.value ? this.outcome.value : undefined,
  );
  readonly mix = computed(() => this.ownOutcome.value?.mix);
  readonly failure = computed(() => this.ownOutcome.value?.failure);
  readonly isMixCurrent = computed(() => {
    const outcome = this.ownOutcome.value;
    return outcome?.sendsKey === this.sendsKey.value && outcome?.chips === this.built.value?.set.chips;
  });
  readonly playhead = computed(() =>
    this.replayed.value === this.chosen.value ? this.project.board.replayFrame.value : undefined,
  );

  constructor(
    readonly project: DcsProject,
    private readonly built: LastBuild,
  ) {
    this.files = new SceneFiles(project, () => this.viewCount.value > 0);
    watch(this.files.paths, (paths) => {
      const path = this.chosen.value;
      if (path === undefined || !(paths.includes(path) || openTextOf(path))) this.chosen.value = paths[0];
    });
    watch(this.chosen, () => {
      this.startFrame.value = 0;
      this.overflowIndex.value = 0;
      this.lastPlayedOverflow = undefined;
    });
    watch([this.chosen, this.sendsKey, built, this.viewCount], (_now, _before, onCleanup) => {
      const timer = setTimeout(() => void this.remix(), MIX_MILLISECONDS);
      onCleanup(() => clearTimeout(timer));
    });
    watchEffect(
      (onCleanup) => {
        const diagnostics = this.viewCount.value > 0 ? (this.scene.value?.diagnostics ?? []) : [];
        const content = openTextOf(this.chosen.value ?? '');
        useProblems().set(this, diagnostics.map(problemOf));
        content?.mark(SCENE_LANGUAGE, diagnostics);
        onCleanup(() => content?.mark(SCENE_LANGUAGE, []));
      },
      { flush: 'post' },
    );
    onScopeDispose(() => useProblems().set(this, []));
  }

  private readonly remix = coalesce(async () => {
    const scene = this.scene.value;
    if (!scene || this.viewCount.value === 0 || this.isMixCurrent.value) return;
    const path = this.chosen.value!;
    const { chips } = this.built.value!.set;
    const source = { path, chips, sendsKey: this.sendsKey.value! };
    const input = { chips, sends: sendsOf(scene), frames: scene.frameCount };
    this.outcome.value = await runAsJob(`Mixing ${stemOf(path)}`, 'dcs mix-scene', input).then(
      ({ result }) => ({ ...source, mix: result }),
      (error: unknown) => ({ ...source, failure: describeFailure(error) }),
    );
  });

  /** Waits for the build of the script as it is now. Resolves to false, and says why, if the scene cannot be played. */
  async prepare(): Promise<boolean> {
    const set = await this.project.freshSet();
    await this.project.freshModel();
    await nextTick();
    if (!set) useProblems().reveal('The set cannot be built');
    else if (this.hasErrors.value) useProblems().reveal('The scene cannot be played');
    return set !== undefined && this.scene.value !== undefined && !this.hasErrors.value;
  }

  async play(firstFrame = this.startFrame.value): Promise<void> {
    if (await this.prepare()) await this.replay(firstFrame);
  }

  /** Plays from just before the overflow with this index, and moves the start there so that Play does so again. */
  playOverflow(index: number): Promise<void> {
    const { startFrame } = this.mix.value!.overflows[index]!;
    this.overflowIndex.value = index;
    this.lastPlayedOverflow = index;
    this.startFrame.value = Math.max(0, startFrame - LEAD_IN_FRAMES);
    return this.play();
  }

  /** Each round of a loop takes the newest build and the newest text, so that edits are heard as it goes round. */
  private async replay(firstFrame: number): Promise<void> {
    const { project } = this;
    const scene = this.scene.value!;
    const { set } = this.built.value!;
    const path = this.chosen.value;
    const length = scene.frameCount ?? this.mix.value?.peaks.length ?? Infinity;
    const firstHeardFrame = firstFrame < length - 1 ? firstFrame : 0;
    this.replayed.value = path;
    project.channels.set.value = set;
    await project.board.replay(
      { sends: sendsOf(scene), frameCount: scene.frameCount, firstHeardFrame },
      set.chips,
      () => {
        if (this.loops.value && this.chosen.value === path && this.scene.value) void this.replay(this.startFrame.value);
      },
    );
  }
}

/** What the timeline of a project shows. The tabs of all its scripts share this. */
import { computed, effectScope, markRaw, ref, shallowRef, watch } from 'vue';
import { clamp } from '../../../../core/base/clamp';
import { hasErrors } from '../../../../core/base/problems/problem';
import type { Range } from '../../../../core/formats/dcs/assist/range';
import { findItem, trace, type TracedTracks } from '../../../../core/formats/dcs/timeline/adjust';
import { findStarters } from '../../../../core/formats/dcs/timeline/companions';
import type { TimelineItem } from '../../../../core/formats/dcs/timeline/items';
import { LiveScript } from '../../../../core/formats/dcs/timeline/live-script';
import { StreamCatalog } from '../../../../core/formats/dcs/timeline/stream-catalog';
import { openProjects, type DcsProject } from '../project';
import { fitView, MIN_SPAN, type View } from './geometry';
import { useScriptTexts } from './script-texts';
import { Waveforms } from './waveforms';

const ERRORS_MESSAGE = 'The script has errors, so the timeline cannot be changed until they are corrected.';
const NO_TRACK_MESSAGE = 'Put the caret in a track, or press a pad, to see its timeline.';
/** The view reaches at most this many times the span that fits. */
const MAX_ZOOM_OUT = 8;

export const isTimelineShown = ref(true);
/** This is the timeline's share of the height, in percent. */
export const timelineSize = ref(42);

/** A line that the tab of its file should show, and the part of that tab that should then have the focus. */
export interface LineRequest {
  readonly range: Range;
  readonly focus: 'script' | 'timeline';
}

export class TimelineState {
  readonly track = ref<number>();
  readonly isPinned = ref(false);
  /** This is true from a use of the timeline until the next use of the script. Play then plays what is shown. */
  readonly isInUse = ref(false);
  /** Play starts at this frame. */
  readonly startFrame = ref(0);
  /** This is true while the board's replay is the one that plays the timeline from `startFrame`. */
  isReplaying = false;
  readonly chosenId = ref<string>();
  /** While a drag lasts, this is the timeline that letting go would give. */
  readonly dragPreview = shallowRef<TracedTracks>();
  /** This tells of the last change or refusal. */
  readonly note = ref<string>();
  readonly lineRequest = shallowRef<LineRequest>();
  readonly waveforms = new Waveforms();
  /** The user's choices of a companion, by track. A null stands for none. */
  private readonly companions = ref(new Map<number, number | null>());
  private readonly ownView = shallowRef<View>();
  private readonly texts: ReturnType<typeof useScriptTexts>;
  private readonly catalog = shallowRef<StreamCatalog>();

  readonly script = computed<LiveScript | undefined>((old) => {
    const { texts, catalog } = this;
    return texts.value && catalog.value ? new LiveScript(texts.value, catalog.value, old) : old;
  });

  private readonly latest = computed((): { traced?: TracedTracks; problem?: string } => {
    const script = this.script.value;
    const number = this.track.value;
    if (!script) return { problem: this.project.hasErrors.value ? ERRORS_MESSAGE : 'Reading the script…' };
    if (script.error) return { problem: ERRORS_MESSAGE };
    if (number === undefined) return {};
    const chosen = this.companions.value.get(number);
    const companion = chosen === undefined ? findStarters(script, number)[0] : chosen;
    const traced = trace(script, typeof companion === 'number' ? [companion, number] : [number]);
    if (script.error) return { problem: ERRORS_MESSAGE };
    if (script.unmeasuredStream) {
      const waiting = `Waiting for the build to encode ${script.unmeasuredStream}…`;
      return { problem: this.project.hasErrors.value ? ERRORS_MESSAGE : waiting };
    }
    return script.track(number) ? { traced } : {};
  });

  /** While there is a problem, this is the last timeline that had none. */
  readonly traced = computed<TracedTracks | undefined>((old) =>
    this.latest.value.problem ? old : this.latest.value.traced,
  );
  readonly shown = computed(() => this.dragPreview.value ?? this.traced.value);
  readonly chosen = computed(() => this.shown.value && findItem(this.shown.value, this.chosenId.value));

  /** This says why the timeline cannot be changed now. */
  readonly problem = computed(() => {
    const { traced, problem } = this.latest.value;
    return problem ?? (this.project.hasErrors.value ? ERRORS_MESSAGE : traced ? undefined : NO_TRACK_MESSAGE);
  });

  /** The view fits the timeline until the user zooms, scrolls or drags. */
  readonly view = computed(() => this.ownView.value ?? fitView(this.traced.value));

  constructor(readonly project: DcsProject) {
    // The list stays the same object while it names the same files, so that a new model does not read them again.
    const paths = computed((old?: readonly string[]) => {
      const scripts = project.model.value?.scripts ?? [];
      return old?.join('\n') === scripts.join('\n') ? old : scripts;
    });
    this.texts = useScriptTexts(() => paths.value);
    // The results of an analysis or a build are taken up in a task of their own, so that a key can come in between.
    watch([project.model, project.set, project.streamLengths], () => setTimeout(() => this.updateCatalog()));
    this.updateCatalog();
    watch(project.board.log, ([entry]) => {
      const [high = 0, low = 0] = entry?.bytes ?? [];
      const isTrack = entry?.direction === 'to the board' && entry.bytes.length === 2;
      const { tracks = [], keptTracks = [] } = project.model.value ?? {};
      const number = (high << 8) | low;
      if (isTrack && [...tracks, ...keptTracks].some((track) => track.number === number)) this.follow(number);
    });
    watch(project.sourceVersion, () => (this.note.value = undefined), { flush: 'sync' });
    watch(project.board.replayFrame, (frame) => (this.isReplaying &&= frame !== undefined));
    markRaw(this);
  }

  /** A model with errors may lack streams, so the last one without any is kept. */
  private updateCatalog(): void {
    const { model, streamLengths, set } = this.project;
    const old = this.catalog.value;
    const usable = old && (!model.value?.firmware || hasErrors(model.value.diagnostics)) ? old.model : model.value;
    if (usable?.firmware) this.catalog.value = new StreamCatalog(usable, streamLengths.value, set.value);
  }

  /** Shows a track, unless another is pinned. */
  follow(number: number): void {
    if (!this.isPinned.value && !this.dragPreview.value) this.show(number);
  }

  show(number: number): void {
    if (number === this.track.value) return;
    this.track.value = number;
    this.startFrame.value = 0;
    this.choose(undefined);
    this.fit();
  }

  setCompanion(companion: number | null): void {
    this.companions.value.set(this.track.value!, companion);
    this.fit();
  }

  choose(item: TimelineItem | undefined): void {
    this.chosenId.value = item?.id;
    this.note.value = undefined;
  }

  setStart(frame: number): void {
    this.startFrame.value = clamp(Math.round(frame), 0, this.traced.value?.timeline.length ?? 0);
  }

  fit(): void {
    this.ownView.value = undefined;
  }

  setView({ start, span }: View): void {
    const length = this.shown.value?.timeline.length ?? 0;
    this.ownView.value = { start: clamp(start, 0, Math.max(0, length - span / 2)), span };
  }

  /** The frame that is this fraction of the way across the view stays where it is. */
  zoom(factor: number, fraction = 0.5): void {
    const { start, span } = this.view.value;
    const longest = MAX_ZOOM_OUT * Math.max(this.shown.value?.timeline.length ?? 0, fitView(undefined).span);
    const newSpan = clamp(span / factor, MIN_SPAN, longest);
    this.setView({ start: start + (span - newSpan) * fraction, span: newSpan });
  }

  /** Scrolls by a fraction of the view. */
  scroll(fraction: number): void {
    const { start, span } = this.view.value;
    this.setView({ start: start + span * fraction, span });
  }

  scrollTo(frame: number): void {
    const { start, span } = this.view.value;
    if (frame < start || frame > start + span) this.setView({ start: frame - span / 4, span });
  }
}

const states = new WeakMap<DcsProject, TimelineState>();

/** Returns the project's one timeline, which lives for as long as the project is open. */
export function timelineOf(project: DcsProject): TimelineState {
  if (!states.has(project)) {
    const scope = effectScope(true);
    scope.run(() => {
      states.set(project, new TimelineState(project));
      watch(openProjects, (open) => open.includes(project) || scope.stop());
    });
  }
  return states.get(project)!;
}

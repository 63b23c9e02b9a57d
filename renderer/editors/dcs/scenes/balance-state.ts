/** The loudness of a project's tracks by role, which is measured after each build while it is shown. */
import { computed, ref, shallowRef, watch } from 'vue';
import type { DcsSet } from '../../../../core/formats/dcs/operations/studio';
import {
  describeOffset,
  USUAL_TOLERANCE,
  type RoleBalance,
  type TrackBalance,
} from '../../../../core/formats/dcs/scene/balance';
import { coalesce } from '../../../base/coalesce';
import { useNotices } from '../../../base/notices';
import { runAsJob, runOperation } from '../../../base/operations';
import { useTabs } from '../../../documents/tabs';
import type { DcsProject } from '../project';
import { scriptContent } from '../script-edits';
import { balanceRows } from './balance-rows';
import { describeFailure, type LastBuild } from './built-project';
import { applyEdits, isInScript } from './track-actions';

/** A smaller difference is about one step of a level, and is not worth an edit. */
const LEAST_DECIBELS = 0.3;

interface Measurement {
  readonly set: DcsSet;
  readonly roles: readonly RoleBalance[];
  readonly failure?: string;
}

export class BalanceState {
  readonly viewCount = ref(0);
  readonly tolerance = ref(USUAL_TOLERANCE);
  readonly showsAll = ref(false);
  readonly rowIndex = ref(0);
  readonly measurement = shallowRef<Measurement>();
  readonly rows = computed(() =>
    balanceRows(this.measurement.value?.roles ?? [], this.tolerance.value, this.showsAll.value),
  );
  readonly chosen = computed(() => this.rows.value[this.rowIndex.value]?.track);
  readonly isCurrent = computed(
    () => this.project.isSetCurrent.value && this.measurement.value?.set === this.project.set.value,
  );

  constructor(
    private readonly project: DcsProject,
    private readonly built: LastBuild,
  ) {
    watch([built, this.viewCount], () => this.measure());
    // The rows are sorted by loudness, so the chosen track may move when it is edited.
    watch(this.rows, (rows, before) => {
      const number = before[this.rowIndex.value]?.track?.number;
      const index = rows.findIndex(({ track }) => track?.number === number);
      if (number !== undefined && index >= 0) this.rowIndex.value = index;
    });
  }

  private readonly measure = coalesce(async () => {
    const set = this.built.value?.set;
    if (!set || this.viewCount.value === 0 || this.measurement.value?.set === set) return;
    this.measurement.value = await runAsJob('Measuring the tracks', 'dcs measure-balance', { chips: set.chips }).then(
      ({ result }) => ({ set, roles: result }),
      (error: unknown) => ({ set, roles: [], failure: describeFailure(error) }),
    );
  });

  /** Outdated figures would correct a track twice. */
  canMatch({ number, offset }: TrackBalance): boolean {
    return this.isCurrent.value && Math.abs(offset) >= LEAST_DECIBELS && isInScript(this.project, number);
  }

  /** Edits the track's levels so that it is as loud as the median of its role, and shows the edit. */
  async match({ number, offset }: TrackBalance): Promise<void> {
    const { project } = this;
    const sourceVersion = project.sourceVersion.value;
    const input = { script: project.path, track: number, decibels: -offset };
    const { result } = await runOperation('dcs change-level', input, { standIns: project.unsavedTexts });
    const range = result.edits[0]?.range;
    const content = range && (await scriptContent(range.file));
    if (!content || project.sourceVersion.value !== sourceVersion) return;
    applyEdits(content, result.edits);
    await useTabs().open(range.file, { position: range });
    const rest = -offset - result.decibels;
    if (Math.abs(rest) >= LEAST_DECIBELS) {
      const limit = `The track's level goes no further than ${describeOffset(result.decibels)}.`;
      useNotices().show(`${limit} For the rest, add ${describeOffset(rest)} to its stream's Gain or Loudness.`);
    }
  }
}

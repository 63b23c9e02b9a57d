/** A ROM set that is open in the explorer. It is read again when its files change. */
import { computed, markRaw, ref, shallowRef } from 'vue';
import { grouped } from '../../../../core/base/text/wording';
import { describeSeconds } from '../../../../core/formats/dcs/describe';
import type { StreamOverview, TrackOverview } from '../../../../core/formats/dcs/mod/overview';
import { describePointer } from '../../../../core/formats/dcs/rom/catalog';
import { describeTrackNumber } from '../../../../core/formats/dcs/rom/program';
import type { DcsOpenedSet } from '../../../../core/formats/dcs/operations/studio';
import type { TrackMeasures } from '../../../../core/formats/dcs/track/track-facts';
import { isCancellation, messageOf } from '../../../base/errors';
import { typeNamedBy } from '../../../base/file-types';
import { runAsJob } from '../../../base/operations';
import { folderOf, isAffected, nameOf } from '../../../base/paths';
import { onEvent } from '../../../base/service';
import type { LiveBoard } from '../live-board';
import { Audition } from './audition';
import { ChangeHistory } from './history';
import { StoredNames } from './names';
import { SetMod } from './set-mod';
import { changesIn, trackStateOf, type TrackState } from './track-rows';

interface ItemBase {
  /** This is a track's number or a stream's address, as it is shown. */
  readonly id: string;
  readonly name?: string;
  readonly detail: string;
  readonly isBroken: boolean;
  /** These are the ids of the streams that a track plays, or of the tracks that play a stream. */
  readonly related: readonly string[];
}

export type TrackItem = ItemBase & {
  readonly kind: 'tracks';
  readonly track: TrackOverview;
  readonly state: TrackState;
};
export type StreamItem = ItemBase & { readonly kind: 'streams'; readonly stream: StreamOverview };
export type SetItem = TrackItem | StreamItem;

export class OpenedSet {
  readonly contents = shallowRef<DcsOpenedSet & { readonly inputs: readonly string[] }>();
  readonly failure = ref('');
  readonly names: StoredNames;
  readonly history = new ChangeHistory();
  readonly mod: SetMod;
  readonly audition: Audition;
  /** These are the names of the revisions of U2 that the zip holds. */
  readonly revisions = shallowRef<readonly string[]>([]);
  /** Measuring takes longer than reading, so these come after the rest. They are in the order of the tracks. */
  private readonly measures = shallowRef<readonly TrackMeasures[]>([]);
  private readonly changes = computed(() => changesIn(this.mod.project.value?.model.value));
  private revision: string | undefined;
  private readonly stopListening: () => void;

  readonly items = computed((): { tracks: TrackItem[]; streams: StreamItem[] } => {
    const { tracks = [], streams = [] } = this.contents.value ?? {};
    const names = this.names.all.value;
    const built = new Map(this.mod.project.value?.set.value?.changedTracks.map((facts) => [facts.number, facts]));
    const tracksByStream = new Map(streams.map(({ pointer }) => [pointer, [] as string[]]));
    for (const track of tracks)
      for (const pointer of track.streams) tracksByStream.get(pointer)!.push(describeTrackNumber(track.number));
    return {
      tracks: tracks.map((track, at) => {
        const id = describeTrackNumber(track.number);
        const related = track.streams.map(describePointer);
        const detail = [
          `${track.isDeferred ? 'deferred · ' : ''}channel ${track.channel}`,
          ...related.map((stream) => names.streams[stream] ?? stream),
        ].join(' · ');
        const state = trackStateOf(track, this.measures.value[at], this.changes.value, built);
        return { kind: 'tracks', track, state, id, name: names.tracks[id], detail, related, isBroken: track.isBroken };
      }),
      streams: streams.map((stream) => {
        const id = describePointer(stream.pointer);
        const { facts } = stream;
        const detail = facts
          ? `${describeSeconds(facts.frameCount)} · ${grouped(stream.size)} bytes · ${facts.kind}`
          : 'cannot be read';
        return {
          kind: 'streams',
          stream,
          id,
          name: names.streams[id],
          detail,
          related: tracksByStream.get(stream.pointer)!,
          isBroken: !facts,
        };
      }),
    };
  });

  constructor(readonly file: string) {
    this.names = new StoredNames(file, this.history);
    this.mod = new SetMod(() => this.path, file, this.history);
    this.audition = new Audition(() => this.contents.value!, this.mod);
    this.stopListening = onEvent('files-changed', async ({ paths }) => {
      const beside = paths.filter(
        (changed) => folderOf(changed) === folderOf(file) && !changed.startsWith(this.names.path),
      );
      // If a chip is missing, any new file in the folder may be that chip.
      const isIncomplete = this.contents.value?.findings.some(({ place }) => place?.startsWith('chip')) ?? true;
      if ((isIncomplete && beside.length > 0) || this.contents.value?.inputs.some((input) => isAffected(input, paths)))
        return this.load();
      if (isAffected(this.names.path, paths)) await this.names.load();
      if (beside.some((changed) => typeNamedBy(changed)?.id === 'dcs-project')) await this.mod.find();
    });
    markRaw(this);
  }

  /** Operations know the set by this path. If a revision of U2 has been chosen, it names that chip in the zip. */
  get path(): string {
    return this.revision === undefined ? this.file : `${this.file}/${this.revision}`;
  }

  get board(): LiveBoard {
    return this.audition.board;
  }

  async load(): Promise<void> {
    const { path } = this;
    try {
      const { result, usedFiles } = await runAsJob(`Reading ${nameOf(this.file)}`, 'dcs open-set', { set: path });
      this.measures.value = [];
      this.contents.value = { ...result, inputs: usedFiles };
      if (this.revision === undefined) this.revisions.value = [result.chips[0]!.name, ...result.otherRevisions];
    } catch (error) {
      this.contents.value = undefined;
      this.failure.value = isCancellation(error) ? 'Cancelled.' : messageOf(error);
      return;
    }
    const contents = this.contents.value;
    const measuring = runAsJob(`Measuring ${nameOf(this.file)}`, 'dcs measure-set', { set: path }).then(
      ({ result }) => {
        if (this.contents.value === contents) this.measures.value = result;
      },
    );
    await Promise.all([this.names.load(contents.namesKey), this.mod.find(), measuring]);
  }

  chooseRevision(name: string): Promise<void> {
    this.revision = name === this.revisions.value[0] ? undefined : name;
    return this.load();
  }

  /** Tests whether what is heard of a track is the program that the explorer lists. */
  runsOwnProgram(number: number): boolean {
    return !this.audition.hearsMod.value || !this.changes.value.has(number);
  }

  async play(item: SetItem): Promise<void> {
    if (item.kind === 'tracks') return this.audition.playTrack(item.state.original, item.track.channel);
    if (!item.stream.facts) throw new Error(`Stream ${item.id} cannot be read, so it cannot be played.`);
    await this.audition.playStream(item.stream.pointer, item.stream.facts.frameCount);
  }

  dispose(): void {
    this.stopListening();
    this.board.dispose();
    this.mod.dispose();
  }
}

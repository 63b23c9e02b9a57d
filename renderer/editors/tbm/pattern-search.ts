/** The state of Find and Replace, and what its commands do. */
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { attempt, describeProblem } from '../../../core/base/problems/problem';
import { counted, grouped, hex } from '../../../core/base/text/wording';
import { FIELDS_PER_CHANNEL, LAST_FIELD, ordersSharing, unshareTracks } from '../../../core/formats/tbm/edit';
import type { Block } from '../../../core/formats/tbm/edit';
import { trackKey, type Song } from '../../../core/formats/tbm/model';
import { compareMatches, findMatches, replaceMatches } from '../../../core/formats/tbm/search';
import type { Match, SearchScope } from '../../../core/formats/tbm/search';
import { isBlank, parseQuery, parseReplacement } from '../../../core/formats/tbm/search-terms';
import { useDialogs } from '../../base/dialogs';
import { useNotices } from '../../base/notices';
import type { Cursor } from './cursor';
import type { TrackerEditorState } from './editor-state';
import { namePatterns } from './name-patterns';

export const SCOPE_NAMES = {
  selection: 'In the selection',
  pattern: 'In this pattern',
  song: 'In this song',
  module: 'In every song',
} as const;
export const ALL_CHANNELS = -1;
const ONLY_HERE = 'Only Here';

/** Returns what was read, or the reason why it could not be. */
function orReason<T>(read: () => T): T | string {
  let reason = '';
  return attempt(read, (problem) => (reason = describeProblem(problem))) ?? reason;
}

export class PatternSearch {
  readonly isOpen = ref(false);
  readonly scopeName = ref<keyof typeof SCOPE_NAMES>('song');
  readonly channel = ref(ALL_CHANNELS);
  readonly wanted = reactive({ note: '', instrument: '', effect: '' });
  readonly replacing = reactive({ note: '', instrument: '', effect: '' });
  /** Going to a match ends the selection, so the search keeps the last one. */
  private readonly selection = shallowRef<Block>();
  private readonly query = computed(() => orReason(() => parseQuery(this.wanted)));
  private readonly replacement = computed(() => orReason(() => parseReplacement(this.replacing)));

  /** This is undefined while a selection is to be searched and there is none. */
  private readonly scope = computed((): SearchScope | undefined => {
    const channel = this.channel.value === ALL_CHANNELS ? undefined : this.channel.value;
    if (this.scopeName.value === 'module') return { channel };
    const song = this.tracker.songIndex.value;
    if (this.scopeName.value === 'song') return { song, channel };
    if (this.scopeName.value === 'selection')
      return this.selection.value && { song, channel, block: this.selection.value };
    const bottom = this.tracker.song.rowsPerTrack - 1;
    return {
      song,
      channel,
      block: { order: this.cursor.orderIndex.value, top: 0, bottom, left: 0, right: LAST_FIELD },
    };
  });

  readonly matches = computed(() => {
    const query = this.query.value;
    if (!this.isOpen.value || typeof query === 'string' || !this.scope.value) return [];
    return findMatches(this.tracker.module.songs, query, this.scope.value);
  });

  /** These are the matches that the cursor can go to. */
  readonly shownMatches = computed(() => this.matches.value.filter(({ order }) => order !== undefined));

  private readonly matchesInSong = computed(() => {
    const inSong = this.matches.value.filter(({ song }) => song === this.tracker.songIndex.value);
    return new Map(inSong.map((match) => [`${trackKey(match.channel, match.track)} ${match.row}`, match]));
  });

  readonly current = computed(() => this.matchAt(this.cursor.order, this.cursor.channel, this.cursor.row));
  readonly hasCurrent = computed(() => this.current.value !== undefined);
  readonly error = computed(() => [this.query.value, this.replacement.value].find((each) => typeof each === 'string'));
  readonly canReplace = computed(() => !this.error.value && !isBlank(this.replacing) && this.matches.value.length > 0);

  readonly summary = computed(() => {
    if (isBlank(this.wanted)) return 'Type a note, an instrument or an effect.';
    if (!this.scope.value) return 'Select a block to search.';
    const { length } = this.matches.value;
    if (length === 0) return 'No row matches.';
    const current = this.current.value;
    const place = current ? `${grouped(this.matches.value.indexOf(current) + 1)} of ` : '';
    const unseen = length - this.shownMatches.value.length;
    const remark = unseen > 0 ? `, ${grouped(unseen)} hidden or in unused tracks` : '';
    return `${place}${counted(length, 'row')}${remark}`;
  });

  constructor(
    private readonly tracker: TrackerEditorState,
    private readonly cursor: Cursor,
  ) {
    watch(
      () => (cursor.hasSelection ? cursor.block : undefined),
      (block) => block && (this.selection.value = block),
    );
    watch(tracker.songIndex, () => (this.selection.value = undefined));
  }

  open(): void {
    if (!this.isOpen.value) this.selection.value = this.cursor.hasSelection ? this.cursor.block : undefined;
    if (this.cursor.spansRows.value) this.scopeName.value = 'selection';
    else if (this.scopeName.value === 'selection' && !this.selection.value) this.scopeName.value = 'song';
    this.isOpen.value = true;
  }

  close(): void {
    this.isOpen.value = false;
  }

  matchAt(order: number, channel: number, row: number): Match | undefined {
    const block = this.scope.value?.block;
    if (!this.isOpen.value || (block && block.order !== order)) return undefined;
    return this.matchesInSong.value.get(`${trackKey(channel, this.tracker.song.order[order]![channel]!)} ${row}`);
  }

  /** Moves the cursor to the next or the previous match, and wraps around at the ends. */
  step(direction: 1 | -1): void {
    const { tracker, cursor } = this;
    const here = { song: tracker.songIndex.value, order: cursor.order, row: cursor.row, channel: cursor.channel };
    const matches = direction === 1 ? this.shownMatches.value : this.shownMatches.value.toReversed();
    const match = matches.find((each) => direction * compareMatches(each, here) > 0) ?? matches[0];
    if (!match) return;
    if (match.song !== here.song) tracker.songIndex.value = match.song;
    cursor.moveToField(match.order!, match.row, match.channel * FIELDS_PER_CHANNEL + match.columns[0]!);
  }

  async replaceCurrent(): Promise<void> {
    if (await this.replace([this.current.value!], this.scope.value?.block?.order)) this.step(1);
  }

  async replaceAll(): Promise<void> {
    await this.replace(this.matches.value, this.scope.value?.block?.order);
  }

  /**
   * A search of one pattern must not change others by surprise. Resolves to the song in which to replace, which may
   * have new tracks for that pattern, or to undefined if the user backs out.
   */
  private async settleSharing(matches: readonly Match[], order: number): Promise<Song | undefined> {
    const { song } = this.tracker;
    const channels = [...new Set(matches.map(({ channel }) => channel))];
    const others = ordersSharing(song, order, channels);
    if (others.length === 0) return song;
    const answer = await useDialogs().ask({
      title: 'Other patterns play the same tracks',
      message: `Pattern ${hex(order, 2)} shares them with ${namePatterns(others)}. To change it alone, it gets copies of them.`,
      buttons: [ONLY_HERE, 'In All of Them'],
    });
    if (!answer || this.tracker.song !== song) return undefined;
    return answer.button === ONLY_HERE ? unshareTracks(song, order, channels) : song;
  }

  /** `order` is the one pattern that is being searched, if any. Resolves to false if the user backs out. */
  private async replace(found: readonly Match[], order: number | undefined): Promise<boolean> {
    const { tracker } = this;
    const replacement = parseReplacement(this.replacing);
    let { songs } = tracker.module;
    let matches = found;
    if (order !== undefined) {
      const song = await this.settleSharing(found, order);
      if (!song) return false;
      songs = songs.with(tracker.songIndex.value, song);
      matches = found.map((match) => ({ ...match, track: song.order[order]![match.channel]! }));
    }
    const { songs: replaced, changedRows, skippedRows } = replaceMatches(songs, matches, replacement);
    if (changedRows > 0) tracker.editSongs(replaced);
    const skipped = ` Skipped ${counted(skippedRows, 'row')} where the note would be out of range or no effect column is free.`;
    useNotices().show(`Changed ${counted(changedRows, 'row')}.${skippedRows > 0 ? skipped : ''}`);
    return true;
  }
}

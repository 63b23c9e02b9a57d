/** The commands that act on the selected block. None of them drops anything without saying so. */
import { warning } from '../../../core/base/problems/problem';
import { counted } from '../../../core/base/text/wording';
import {
  expandBlock,
  interpolateBlock,
  replaceInstrument,
  reverseBlock,
  shrinkBlock,
  type Resized,
} from '../../../core/formats/tbm/block-edits';
import { copyBlock } from '../../../core/formats/tbm/edit';
import { describeCounts } from '../../../core/formats/tbm/field-counts';
import { findById, type Song } from '../../../core/formats/tbm/model';
import { pasteBlock, type PasteMode } from '../../../core/formats/tbm/paste';
import { useDialogs } from '../../base/dialogs';
import { useNotices } from '../../base/notices';
import type { CommandHandlers } from '../../documents/editor-commands';
import type { ClipboardActions } from '../../widgets/clipboard-actions';
import { copiedBlock } from './clipboards';
import type { BLOCK_COMMANDS } from './commands';
import type { Cursor } from './cursor';
import type { TrackerEditorState } from './editor-state';

export class BlockActions {
  constructor(
    private readonly tracker: TrackerEditorState,
    private readonly cursor: Cursor,
  ) {}

  get clipboardActions(): ClipboardActions {
    const copy = (): void => {
      copiedBlock.value = copyBlock(this.tracker.song, this.cursor.blockWithInstrument);
    };
    const cut = (): void => {
      copy();
      this.cursor.clear();
    };
    return { cut, copy, paste: this.pasteHandler('replace'), selectAll: () => this.cursor.selectAll() };
  }

  get handlers(): CommandHandlers<keyof typeof BLOCK_COMMANDS> {
    const { tracker, cursor } = this;
    const ifRowsSelected = (run: () => unknown): (() => unknown) | undefined =>
      cursor.spansRows.value ? run : undefined;
    const instrument = findById(tracker.module.instruments, tracker.instrumentId.value);
    return {
      pasteMix: this.pasteHandler('mix'),
      pasteMixOver: this.pasteHandler('mix over'),
      transposeUp: () => cursor.transpose(1),
      transposeDown: () => cursor.transpose(-1),
      octaveUp: () => cursor.transpose(12),
      octaveDown: () => cursor.transpose(-12),
      insertRow: () => cursor.shiftRows(1),
      deleteRow: () => cursor.shiftRows(-1),
      interpolate: ifRowsSelected(() =>
        this.editOrExplain(
          interpolateBlock(tracker.song, cursor.block),
          'The selection has no gap between two notes, or between two effects of one type.',
        ),
      ),
      reverse: ifRowsSelected(() => tracker.editSong(reverseBlock(tracker.song, cursor.block))),
      expand: ifRowsSelected(() =>
        this.resize(expandBlock(tracker.song, cursor.block), 'Expand', 'There is no room below the selection'),
      ),
      shrink: ifRowsSelected(() =>
        this.resize(shrinkBlock(tracker.song, cursor.block), 'Shrink', 'Some pairs of rows cannot be joined'),
      ),
      replaceInstrument:
        instrument &&
        (() =>
          this.editOrExplain(
            replaceInstrument(tracker.song, cursor.block, instrument.id),
            'The selection has no other instrument to replace.',
          )),
    };
  }

  private editOrExplain(song: Song, whyUnchanged: string): void {
    if (song === this.tracker.song) useNotices().show(whyUnchanged);
    else this.tracker.editSong(song);
  }

  private async resize({ song, block, lost }: Resized, action: string, reason: string): Promise<void> {
    const before = this.tracker.song;
    const dropped = describeCounts(lost);
    if (dropped) {
      const loss = warning('lossy', `${reason}, so this drops ${dropped}`, 'Undo takes it back.');
      // The file may have been reloaded while the question was open.
      if (!(await useDialogs().acceptLosses([loss], action)) || this.tracker.song !== before) return;
    }
    this.tracker.editSong(song);
    this.cursor.select(block);
  }

  private pasteHandler(mode: PasteMode): (() => void) | undefined {
    const clip = copiedBlock.value;
    if (!clip) return undefined;
    return () => {
      const pasted = pasteBlock(this.tracker.song, this.cursor.block, clip, mode);
      const outside = describeCounts(pasted.outside);
      const clashes = describeCounts(pasted.clashes);
      const remarks = [
        outside && `Left out ${outside} past the pattern's edge.`,
        clashes && mode === 'mix' && `Left out ${clashes} where the pattern has its own.`,
        clashes && mode === 'mix over' && `Replaced ${clashes}.`,
        pasted.loweredNotes > 0 && `Lowered ${counted(pasted.loweredNotes, 'note')} to the top of the noise channel.`,
      ].filter(Boolean);
      this.tracker.editSong(pasted.song);
      if (remarks.length > 0) useNotices().show(remarks.join(' '));
    };
  }
}

/** Dragging within the tree moves files to a folder, or copies them while Ctrl or Alt is held. */
import { ref, type Ref } from 'vue';
import { isWithin } from '../../core/base/references/moves';
import { TREE_DRAG_TYPE } from '../base/incoming-files';
import { folderAt } from './file-commands';
import { useFileTree, type TreeRow } from './file-tree';
import { canMoveInto, copyFiles, moveInto } from './move-files';

/** A folder unfolds when a drag has rested on it for this long. */
const UNFOLD_MILLISECONDS = 700;

export interface TreeDrag {
  /** This is the folder that a drop would go to. */
  readonly folder: Ref<string | undefined>;
  start(event: DragEvent, row: TreeRow): void;
  over(event: DragEvent): void;
  leave(): void;
  drop(event: DragEvent): Promise<void>;
  end(): void;
}

export function rowAt({ target }: Event): TreeRow | undefined {
  const index = (target as Element).closest<HTMLElement>('[data-index]')?.dataset.index;
  return useFileTree().rows[Number(index)];
}

const wantsCopy = ({ ctrlKey, altKey }: DragEvent): boolean => ctrlKey || altKey;

export function useTreeDrag(): TreeDrag {
  const tree = useFileTree();
  const folder = ref<string>();
  let dragged: readonly string[] = [];
  let unfoldTimer: number | undefined;

  function aimAt(target: string | undefined): void {
    if (target === folder.value) return;
    folder.value = target;
    clearTimeout(unfoldTimer);
    if (target) unfoldTimer = window.setTimeout(() => void tree.refresh([target]), UNFOLD_MILLISECONDS);
  }

  function targetOf(event: DragEvent): string | undefined {
    if (!event.dataTransfer?.types.includes(TREE_DRAG_TYPE) || dragged.length === 0) return undefined;
    const target = folderAt(rowAt(event));
    const isAllowed = wantsCopy(event) ? !dragged.some((path) => isWithin(path, target)) : canMoveInto(dragged, target);
    return isAllowed ? target : undefined;
  }

  function end(): void {
    dragged = [];
    aimAt(undefined);
  }

  return {
    folder,
    start(event, { path }) {
      if (!tree.selection.has(path)) tree.select([path]);
      tree.hasJustMoved = false;
      dragged = tree.targets;
      event.dataTransfer!.setData(TREE_DRAG_TYPE, dragged.join('\n'));
    },
    over(event) {
      aimAt(targetOf(event));
      if (folder.value === undefined) event.dataTransfer!.dropEffect = 'none';
      else event.dataTransfer!.dropEffect = wantsCopy(event) ? 'copy' : 'move';
    },
    leave: () => aimAt(undefined),
    async drop(event) {
      const target = targetOf(event);
      const paths = dragged;
      end();
      if (target !== undefined) await (wantsCopy(event) ? copyFiles(paths, target) : moveInto(paths, target));
    },
    end,
  };
}

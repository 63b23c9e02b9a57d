/**
 * Cut, Copy, Paste and Select All act on the part of the window that has the focus. A grid, list or canvas offers its
 * own with `provideClipboardActions`, and the Edit menu and the usual keys then reach it.
 */
import { onUnmounted, shallowReactive, type Ref } from 'vue';

/** An action that is undefined is disabled. */
export interface ClipboardActions {
  readonly cut?: () => unknown;
  readonly copy?: () => unknown;
  readonly paste?: () => unknown;
  readonly selectAll?: () => unknown;
}

type Region = Readonly<Ref<Element | null | undefined>>;

const actionsByRegion = shallowReactive(new Map<Region, () => ClipboardActions>());

/** Offers actions while the focus is in `region` and not in a text field, for as long as the component is mounted. */
export function provideClipboardActions(region: Region, getActions: () => ClipboardActions): void {
  actionsByRegion.set(region, getActions);
  onUnmounted(() => actionsByRegion.delete(region));
}

/** Returns the actions of the innermost region that holds an element. */
export function clipboardActionsAt(element: Element | null): ClipboardActions | undefined {
  for (let each = element; each; each = each.parentElement) {
    for (const [region, getActions] of actionsByRegion) if (region.value === each) return getActions();
  }
  return undefined;
}

/** What keys and the mouse do in a part of the window, beyond its commands. The sheet of keys lists these. */
import { onUnmounted, type Ref } from 'vue';

export interface KeyHelp {
  readonly title: string;
  /** This maps keys or a gesture, with Mod for Ctrl or ⌘, to a sentence that says what they do. */
  readonly actions: Readonly<Record<string, string>>;
}

const helpByRegion = new Map<Readonly<Ref<Element | null | undefined>>, KeyHelp>();

/** Adds a section to the sheet of keys while `region` is visible. */
export function provideKeyHelp(region: Readonly<Ref<Element | null | undefined>>, help: KeyHelp): void {
  helpByRegion.set(region, help);
  onUnmounted(() => helpByRegion.delete(region));
}

export function visibleKeyHelp(): KeyHelp[] {
  const visible = [...helpByRegion].filter(([region]) => region.value?.checkVisibility());
  return [...new Set(visible.map(([, help]) => help))];
}

import { onUnmounted, watchEffect } from 'vue';
import { Diagnostics } from '../../../../core/base/problems/diagnostics';
import { warnOfRegionsOutside } from '../../../../core/formats/vircon32/regions/region-file';
import type { TextContent } from '../../../code-editor/text-content';
import type { DocumentTab } from '../../../documents/tab';
import { problemOf, useProblems } from '../../../shell/problems';
import { openCartridges } from '../open-cartridges';
import type { RegionEditorState } from './region-editor-state';

export function listRegionProblems(tab: DocumentTab<TextContent>, state: RegionEditorState): void {
  const problems = useProblems();
  watchEffect(() => {
    const { file, diagnostics } = state.parsed.value;
    const outside = new Diagnostics();
    if (file && state.texture.value) warnOfRegionsOutside(file, state.texture.value, outside);
    // An open cartridge lists the problems of the files that it uses.
    const isListed = [...openCartridges].some(({ inputs }) => inputs.includes(tab.path));
    const own = isListed ? [] : [...diagnostics, ...outside.all];
    problems.set(state, own.map(problemOf));
    tab.content.mark('texture-regions', own);
  });
  onUnmounted(() => problems.set(state, []));
}

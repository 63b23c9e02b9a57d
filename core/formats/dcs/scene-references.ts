/** Finds the script that a scene names. */
import { Diagnostics } from '../../base/problems/diagnostics';
import type { ReferenceSyntax } from '../../base/references/syntax';
import { readScene } from './scene/read-scene';
import { SCENE_EXTENSION } from './scene/scene';
import { SCRIPT_REFERENCES } from './script-references';

export const SCENE_REFERENCES: ReferenceSyntax = {
  extensions: [SCENE_EXTENSION],
  recognises: () => true,
  find(file) {
    const { project } = readScene(file, new Diagnostics());
    if (!project) return [];
    // The span covers the whole statement, which ends with the path in its quotes.
    return [{ start: file.text.indexOf('"', project.span.start), end: project.span.end, name: project.path }];
  },
  spell: (name, isLegacy) => SCRIPT_REFERENCES.spell(name, isLegacy),
};

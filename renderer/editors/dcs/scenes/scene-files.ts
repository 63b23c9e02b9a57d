/** Lists the scenes of a project, and keeps their texts as they are on disk or in an open tab. */
import { computed, onScopeDispose, shallowRef } from 'vue';
import { decodeText } from '../../../../core/base/text/encoding';
import { MAX_SCENE_SIZE } from '../../../../core/formats/dcs/scene/scene';
import { coalesce } from '../../../base/coalesce';
import { filesOf } from '../../../base/file-types';
import { folderOf } from '../../../base/paths';
import { onEvent, service } from '../../../base/service';
import { TextContent } from '../../../code-editor/text-content';
import { useDocuments } from '../../../documents/documents';
import type { DcsProject } from '../project';
import { findNamedScript, isInFolder, projectNamedIn } from './scene-paths';

export function openTextOf(path: string): TextContent | undefined {
  const content = useDocuments().byPath.get(path)?.content;
  return content instanceof TextContent ? content : undefined;
}

export class SceneFiles {
  private readonly textsOnDisk = shallowRef<ReadonlyMap<string, string>>(new Map());
  readonly paths = computed(() => [...this.textsOnDisk.value.keys()]);

  constructor(
    private readonly project: DcsProject,
    isWatched: () => boolean,
  ) {
    onScopeDispose(onEvent('files-changed', () => isWatched() && this.refresh()));
  }

  /** A scene belongs to the script that it names. If it names none that exists, it belongs to those above it. */
  readonly refresh = coalesce(async () => {
    const { project } = this;
    const files = await service.findFiles();
    const scripts = files.filter(filesOf('dcs-project'));
    const ownScripts = project.model.value?.scripts ?? [project.path];
    const scenes = files.filter(filesOf('dcs-scene')).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    const texts = new Map<string, string>();
    for (const path of scenes) {
      const file = (await service.sizeOf(path)) <= MAX_SCENE_SIZE ? await service.read(path) : null;
      if (!file) continue;
      const text = decodeText(file.bytes);
      const script = findNamedScript(path, projectNamedIn(text), scripts);
      if (script ? ownScripts.includes(script) : isInFolder(path, folderOf(project.path))) texts.set(path, text);
    }
    this.textsOnDisk.value = texts;
  });

  textOf(path: string): string | undefined {
    const content = openTextOf(path);
    // Reading the revision makes whatever asked for the text follow its edits.
    void content?.revision.value;
    return content?.model.getValue() ?? this.textsOnDisk.value.get(path);
  }
}

import { computed, onScopeDispose, shallowReactive, watchEffect, type ComputedRef } from 'vue';
import { decodeText } from '../../../../core/base/text/encoding';
import { isAffected } from '../../../base/paths';
import { onEvent, service } from '../../../base/service';
import { TextContent } from '../../../code-editor/text-content';
import { useDocuments } from '../../../documents/documents';

/** Gives the scripts' texts by path: as they are typed if they are open, and else from the disk once all are read. */
export function useScriptTexts(paths: () => readonly string[]): ComputedRef<Map<string, string> | undefined> {
  const documents = useDocuments();
  const onDisk = shallowReactive(new Map<string, string>());
  const requested = new Set<string>();
  const contentOf = (path: string): TextContent | undefined => {
    const content = documents.byPath.get(path)?.content;
    return content instanceof TextContent ? content : undefined;
  };

  async function read(path: string): Promise<void> {
    requested.add(path);
    // The analysis of the script reports a file that cannot be read.
    const file = await service.read(path).catch(() => null);
    onDisk.set(path, file ? decodeText(file.bytes) : '');
  }

  watchEffect(() => {
    for (const path of paths()) {
      // An open file may be saved, so it is read again when it closes.
      if (contentOf(path)) requested.delete(path);
      else if (!requested.has(path)) void read(path);
    }
  });
  onScopeDispose(
    onEvent('files-changed', (event) => {
      for (const path of requested) if (isAffected(path, event.paths)) void read(path);
    }),
  );

  return computed(() => {
    const texts = new Map<string, string>();
    for (const path of paths()) {
      const content = contentOf(path);
      // Reading the revision makes an edit compute the texts again.
      void content?.revision.value;
      const text = content?.model.getValue() ?? onDisk.get(path);
      if (text === undefined) return undefined;
      texts.set(path, text);
    }
    return texts;
  });
}

import { computed, onUnmounted, ref, shallowRef, watch, type Ref } from 'vue';
import { inMemory } from '../../../../core/base/files/ranged';
import { heightOf, readShape } from '../../../../core/formats/vircon32/assets';
import { coalesce } from '../../../base/coalesce';
import { messageOf } from '../../../base/errors';
import { runOperation } from '../../../base/operations';
import { isAffected } from '../../../base/paths';
import { onEvent } from '../../../base/service';
import type { RegionEditorState } from './region-editor-state';

/** Reads the texture that the file names, and reads it again whenever it changes. */
export function useRegionTexture(
  file: string,
  state: RegionEditorState,
): { readonly bytes: Ref<Uint8Array | undefined>; readonly failure: Ref<string> } {
  const name = computed(() => state.parsed.value.file?.texturePath.text);
  const bytes = shallowRef<Uint8Array>();
  const failure = ref('');
  let texturePath: string | undefined;

  const load = coalesce(async () => {
    if (name.value === undefined) return;
    try {
      const { result } = await runOperation('v32 read-named-texture', { file, name: name.value });
      const shape = readShape('texture', inMemory(result.bytes));
      state.texture.value = { width: shape.width, height: heightOf(shape) };
      bytes.value = result.bytes;
      texturePath = result.path;
    } catch (error) {
      state.texture.value = undefined;
      bytes.value = undefined;
      texturePath = undefined;
      failure.value = messageOf(error);
    }
  });
  watch(name, load, { immediate: true });
  const stopListening = onEvent('files-changed', async ({ paths }) => {
    if (texturePath === undefined || isAffected(texturePath, paths)) await load();
  });
  onUnmounted(stopListening);
  return { bytes, failure };
}

/**
 * The edits that the user has made to a sound file, which is never written. Every tab that shows the file shares them.
 * Until they have gone into a project or a copy, they are kept with the app's other unsaved work.
 */
import { defineStore } from 'pinia';
import { computed, markRaw } from 'vue';
import * as z from 'zod/mini';
import { fitShape, isSameShape, plainShape, type Shape } from '../../../core/audio/shape';
import { LOOP_SCHEMA, SHAPE_SCHEMA } from '../../../core/audio/shape-schema';
import { decodeText, encodeText } from '../../../core/base/text/encoding';
import type { ShapedSource } from '../../../core/formats/dcs/assist/shape-edits';
import { isAffected } from '../../base/paths';
import { onEvent, service } from '../../base/service';
import { editorsFor } from '../../documents/editor';
import { ModelContent } from '../../documents/model-content';
import { useSession } from '../../shell/session';

const SHAPED_SOURCE = z.object({
  shape: SHAPE_SCHEMA,
  sampleRate: z.number(),
  length: z.int(),
  fileLoop: z.optional(LOOP_SCHEMA),
});
const STORED = z.object({ version: z.literal(1), song: z.int(), bySong: z.record(z.string(), SHAPED_SOURCE) });

type Model = z.infer<typeof STORED>;
export type SourceFacts = Omit<ShapedSource, 'shape'>;

/** The edits are fitted to whatever the file holds, so they are not tied to a version of it. */
const ANY_VERSION = 'sound edits';
const UNEDITED: Model = { version: 1, song: 1, bySong: {} };

function readModel(bytes: Uint8Array): Model {
  try {
    return STORED.parse(JSON.parse(decodeText(bytes)));
  } catch {
    return UNEDITED;
  }
}

const writeModel = (model: Model): Uint8Array => encodeText(JSON.stringify(model));

export class SoundEdits {
  private readonly history = new ModelContent('', writeModel(UNEDITED), readModel, writeModel);
  /** A file that has an editor of its own keeps that editor's unsaved work, so there is no place for these edits. */
  readonly survivesRestart: boolean;
  readonly song = computed(() => this.history.model.value.song);
  /** These are the edits of the chosen song. It is undefined if there are none. */
  readonly edited = computed((): ShapedSource | undefined => this.history.model.value.bySong[this.song.value]);

  constructor(readonly path: string) {
    this.survivesRestart = !editorsFor(path)[0]?.loadContent;
    if (this.survivesRestart) void this.recover();
    markRaw(this);
  }

  private async recover(): Promise<void> {
    const own = (await service.listUnsaved()).find(({ path }) => path === this.path);
    if (!own) return;
    if (await service.isFile(this.path)) this.history.replace(own.bytes);
    else await service.dropUnsaved(this.path);
  }

  private async keep(bySong = this.history.model.value.bySong): Promise<void> {
    if (!this.survivesRestart) return;
    const bytes = writeModel({ ...this.history.model.value, bySong });
    if (Object.keys(bySong).length === 0) await service.dropUnsaved(this.path);
    else await service.keepUnsaved({ path: this.path, version: ANY_VERSION, bytes });
  }

  private edit(changes: Partial<Model>): Promise<void> {
    this.history.edit({ ...this.history.model.value, ...changes }, {});
    return this.keep();
  }

  private get otherSongs(): Model['bySong'] {
    const { song, bySong } = this.history.model.value;
    return Object.fromEntries(Object.entries(bySong).filter(([key]) => Number(key) !== song));
  }

  /** The edits are fitted to the file, which another program may have changed since they were made. */
  shapeFor({ length, fileLoop }: SourceFacts): Shape {
    return fitShape(this.edited.value?.shape ?? plainShape(length, fileLoop), length);
  }

  reshape({ sampleRate, length, fileLoop }: SourceFacts, shape: Shape): Promise<void> {
    if (isSameShape(shape, plainShape(length, fileLoop))) return this.discard();
    return this.edit({ bySong: { ...this.otherSongs, [this.song.value]: { shape, sampleRate, length, fileLoop } } });
  }

  discard(): Promise<void> {
    return this.edit({ bySong: this.otherSongs });
  }

  chooseSong(song: number): Promise<void> {
    return this.edit({ song });
  }

  /** The chosen song's edits are now in a project or a copy, so they need not come back after a restart. */
  noteUsed(): Promise<void> {
    return this.keep(this.otherSongs);
  }

  readonly undo = (): Promise<void> => {
    this.history.undo();
    return this.keep();
  };

  readonly redo = (): Promise<void> => {
    this.history.redo();
    return this.keep();
  };
}

const keyOf = (path: string): string => JSON.stringify([useSession().workspace?.path, path]);

const useSoundEdits = defineStore('sound-edits', () => {
  const byFile = markRaw(new Map<string, SoundEdits>());
  // Another sound that later gets the name of one that has gone must not get its edits.
  onEvent('files-changed', async ({ paths }) => {
    const affected = [...byFile.values()].filter(({ path }) => isAffected(path, paths));
    for (const { path } of affected) if (!(await service.isFile(path))) byFile.delete(keyOf(path));
  });
  return { byFile };
});

export function soundEditsOf(path: string): SoundEdits {
  const { byFile } = useSoundEdits();
  const key = keyOf(path);
  if (!byFile.has(key)) byFile.set(key, new SoundEdits(path));
  return byFile.get(key)!;
}

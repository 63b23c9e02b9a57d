import { shallowRef } from 'vue';
import { inFile } from '../../../../core/base/problems/problem';
import {
  NAMES_FILE,
  NO_NAMES,
  readNames,
  withNamesChanged,
  type NameKind,
} from '../../../../core/formats/dcs/mod/names';
import { changeFile } from '../../../base/change-file';
import { folderOf, joinPath } from '../../../base/paths';
import { service } from '../../../base/service';

interface Change {
  readonly kind: NameKind;
  readonly id: string;
  readonly name: string;
}

/** The names that the user has given a set's tracks and streams. Each change is saved at once, and can be undone. */
export class StoredNames {
  readonly all = shallowRef(NO_NAMES);
  readonly path: string;
  private key = '';
  private readonly undoStack: Change[] = [];
  private readonly redoStack: Change[] = [];

  constructor(setPath: string) {
    this.path = joinPath(folderOf(setPath), NAMES_FILE);
  }

  async load(key = this.key): Promise<void> {
    this.key = key;
    const file = await service.read(this.path);
    this.all.value = inFile(this.path, () => readNames(file?.bytes, key));
  }

  private async store({ kind, id, name }: Change, inverses: Change[]): Promise<void> {
    const inverse = { kind, id, name: this.all.value[kind][id] ?? '' };
    await changeFile(this.path, (bytes) => withNamesChanged(bytes, this.key, { [kind]: { [id]: name } }));
    inverses.push(inverse);
    await this.load();
  }

  rename(change: Change): Promise<void> {
    this.redoStack.length = 0;
    return this.store(change, this.undoStack);
  }

  async undo(): Promise<void> {
    if (this.undoStack.length > 0) await this.store(this.undoStack.pop()!, this.redoStack);
  }

  async redo(): Promise<void> {
    if (this.redoStack.length > 0) await this.store(this.redoStack.pop()!, this.undoStack);
  }
}

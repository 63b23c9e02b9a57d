import { shallowRef } from 'vue';
import { inFile } from '../../../../core/base/problems/problem';
import {
  NAMES_FILE,
  NO_NAMES,
  readNames,
  withNamesChanged,
  type NameKind,
  type SetNames,
} from '../../../../core/formats/dcs/mod/names';
import { changeFile } from '../../../base/change-file';
import { folderOf, joinPath } from '../../../base/paths';
import { service } from '../../../base/service';
import type { Change, ChangeHistory } from './history';

/** The names that the user has given a set's tracks and streams. Each change is saved at once, and can be undone. */
export class StoredNames {
  readonly all = shallowRef(NO_NAMES);
  readonly path: string;
  private key = '';

  constructor(
    setPath: string,
    private readonly history: ChangeHistory,
  ) {
    this.path = joinPath(folderOf(setPath), NAMES_FILE);
  }

  async load(key = this.key): Promise<void> {
    this.key = key;
    const file = await service.read(this.path);
    this.all.value = inFile(this.path, () => readNames(file?.bytes, key));
  }

  private changeTo(kind: NameKind, names: SetNames[NameKind]): Change {
    return async () => {
      const before = Object.fromEntries(Object.keys(names).map((id) => [id, this.all.value[kind][id]]));
      await changeFile(this.path, (bytes) => withNamesChanged(bytes, this.key, { [kind]: names }));
      await this.load();
      return this.changeTo(kind, before);
    };
  }

  /** The keys are ids such as "$0001". */
  rename(kind: NameKind, names: SetNames[NameKind]): Promise<void> {
    return this.history.make(this.changeTo(kind, names));
  }
}

/** The script that changes the explorer's set. The first change creates it, and every later one edits its text. */
import { computed, shallowRef } from 'vue';
import { encodeText, readText } from '../../../../core/base/text/encoding';
import { newModScript } from '../../../../core/formats/dcs/assist/mod-edits';
import { changeFile } from '../../../base/change-file';
import { typeNamedBy } from '../../../base/file-types';
import { freePathBeside, runOperation } from '../../../base/operations';
import { folderOf, joinPath, nameOf, stemOf } from '../../../base/paths';
import { service } from '../../../base/service';
import { useDocuments } from '../../../documents/documents';
import type { DcsProject, HeldProject } from '../project';
import { scriptContent } from '../script-edits';
import type { Change, ChangeHistory } from './history';

const MAX_SCRIPTS_TRIED = 20;

export class SetMod {
  private readonly held = shallowRef<HeldProject>();
  /** This is absent while the set has no mod. */
  readonly project = computed((): DcsProject | undefined => this.held.value?.project);
  private isDisposed = false;

  constructor(
    /** This may name a chip inside a zip, where `file` is that zip. */
    private readonly setPath: () => string,
    private readonly file: string,
    private readonly history: ChangeHistory,
  ) {}

  private get usualName(): string {
    return `${stemOf(this.file)} mod`;
  }

  private async hold(script: string | undefined): Promise<void> {
    if (script === this.project.value?.path) return;
    // A project brings the code editor with it, which a set that is only browsed does not need.
    const holdProject = script === undefined ? undefined : (await import('../project')).holdProject;
    this.held.value?.release();
    this.held.value = this.isDisposed ? undefined : holdProject?.(script!);
  }

  /** Looks beside the set for a script that patches it. The one that the explorer would have made comes first. */
  async find(): Promise<void> {
    const folder = folderOf(this.file);
    const isUsual = (name: string): number => Number(stemOf(name) === this.usualName);
    const names = (await service.list(folder))
      .map(({ name }) => name)
      .filter((name) => typeNamedBy(name)?.id === 'dcs-project');
    for (const name of names.sort((a, b) => isUsual(b) - isUsual(a)).slice(0, MAX_SCRIPTS_TRIED)) {
      const script = joinPath(folder, name);
      if ((await runOperation('dcs patched-set', { script })).result === this.setPath()) return this.hold(script);
    }
    return this.hold(undefined);
  }

  private async create(): Promise<void> {
    const script = await freePathBeside(this.file, this.usualName, '.dcsrom');
    const game = nameOf(this.file) + this.setPath().slice(this.file.length);
    await service.write(script, encodeText(newModScript(game)), null);
    await this.hold(script);
  }

  /** Returns the text as it was. A script that is open with unsaved changes stays unsaved. */
  private async rewrite(edit: (text: string) => string): Promise<string> {
    if (!this.project.value) await this.create();
    const project = this.project.value!;
    const document = useDocuments().byPath.get(project.path);
    if (document) {
      const wasSaved = !document.isDirty;
      const content = await scriptContent(project.path);
      const before = content.model.getValue();
      content.setText(edit(before));
      if (wasSaved) await document.save();
      return before;
    }
    let before = '';
    await changeFile(project.path, (bytes) => {
      const { text, encoding } = readText(bytes ?? encodeText(newModScript(nameOf(this.file))));
      before = text;
      return encodeText(edit(text), encoding);
    });
    project.noteDiskChange();
    return before;
  }

  private changeBy(edit: (text: string) => string): Change {
    return async () => {
      let after = '';
      const before = await this.rewrite((text) => (after = edit(text)));
      return this.changeBy((text) => {
        if (text === after) return before;
        throw new Error(`${nameOf(this.project.value!.path)} has been edited since, so that cannot be undone here.`);
      });
    };
  }

  edit(edit: (text: string) => string): Promise<void> {
    return this.history.make(this.changeBy(edit));
  }

  dispose(): void {
    this.isDisposed = true;
    this.held.value?.release();
  }
}

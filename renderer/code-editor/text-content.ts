import { ref, shallowRef, type ShallowRef } from 'vue';
import type { Diagnostic } from '../../core/base/problems/diagnostics';
import { encodeText, readText, type TextEncoding } from '../../core/base/text/encoding';
import type { Content } from '../documents/content';
import { monaco, uriOf } from './monaco';

/** A text file, which is saved in the encoding and with the line ends that it came in. */
export class TextContent implements Content {
  readonly model: monaco.editor.ITextModel;
  readonly revision = ref(0);
  private readonly encoding: ShallowRef<TextEncoding>;

  constructor(path: string, bytes: Uint8Array, language?: string) {
    const { text, encoding } = readText(bytes);
    this.encoding = shallowRef(encoding);
    this.model = monaco.editor.createModel(text, language, uriOf(path));
    this.model.updateOptions({
      bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
    });
    this.revision.value = this.model.getAlternativeVersionId();
    this.model.onDidChangeContent(() => (this.revision.value = this.model.getAlternativeVersionId()));
  }

  /** Tells whether the file is not Unicode, in which case its code page is a guess. */
  get isLegacy(): boolean {
    return this.encoding.value.name === 'windows-1252';
  }

  /** Replaces a range of the text, as one step of undo. */
  edit(range: monaco.IRange, text: string): void {
    this.model.pushStackElement();
    this.model.pushEditOperations([], [{ range, text }], () => null);
    this.model.pushStackElement();
  }

  serialize(): Uint8Array {
    return encodeText(this.model.getValue(), this.encoding.value);
  }

  replace(bytes: Uint8Array): void {
    const { text, encoding } = readText(bytes);
    this.encoding.value = encoding;
    this.setText(text);
  }

  setText(text: string): void {
    const { model } = this;
    if (text === model.getValue()) return;
    const lines = text.split(/\r\n?|\n/);
    if (lines.length !== model.getLineCount()) return this.edit(model.getFullModelRange(), text);
    // Only the lines that differ are replaced, so that the caret keeps its place.
    const edits = lines.flatMap((line, index) => {
      const range = new monaco.Range(index + 1, 1, index + 1, model.getLineMaxColumn(index + 1));
      return line === model.getLineContent(index + 1) ? [] : { range, text: line };
    });
    model.pushStackElement();
    model.pushEditOperations([], edits, () => null);
    model.pushStackElement();
  }

  /** Underlines the diagnostics in the text, and removes those that the same owner set before. */
  mark(owner: string, diagnostics: readonly Diagnostic[]): void {
    const markers = diagnostics.map(({ severity, line, column, length, message, suggestion }) => ({
      startLineNumber: line,
      startColumn: column,
      endLineNumber: line,
      endColumn: column + length,
      severity: severity === 'error' ? monaco.MarkerSeverity.Error : monaco.MarkerSeverity.Warning,
      message: `${message}. ${suggestion}`,
    }));
    if (!this.model.isDisposed()) monaco.editor.setModelMarkers(this.model, owner, markers);
  }

  undo(): void {
    void this.model.undo();
  }

  redo(): void {
    void this.model.redo();
  }

  dispose(): void {
    this.model.dispose();
  }
}

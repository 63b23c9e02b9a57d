/** The state of an open rhythm: which cell and track are chosen, and the edits to them. */
import { ref } from 'vue';
import { blankTrack } from '../../../core/formats/ac7/blank';
import { withCellTracks } from '../../../core/formats/ac7/cells';
import { withElement } from '../../../core/formats/ac7/edit';
import { RHYTHM_HIDING } from '../../../core/formats/ac7/hidden';
import { VARIATIONS, type Element, type Rhythm, type Track } from '../../../core/formats/ac7/model';
import { readRhythm } from '../../../core/formats/ac7/read';
import { writeChecked } from '../../../core/formats/ac7/verify';
import { ModelContent } from '../../documents/model-content';

export type RhythmContent = ModelContent<Rhythm>;

export const loadRhythm = (path: string, bytes: Uint8Array): RhythmContent =>
  new ModelContent(path, bytes, readRhythm, writeChecked, RHYTHM_HIDING);

export class RhythmEditorState {
  readonly part = ref(1);
  /** This is the index of the chosen track among the tracks of the cell. */
  readonly trackIndex = ref(0);
  private readonly chosenElement = ref(VARIATIONS[0]!);

  constructor(readonly content: RhythmContent) {}

  get rhythm(): Rhythm {
    return this.content.model.value;
  }

  get elementIndex(): number {
    return this.chosenElement.value < this.rhythm.elements.length ? this.chosenElement.value : VARIATIONS[0]!;
  }

  get element(): Element {
    return this.rhythm.elements[this.elementIndex]!;
  }

  get tracks(): Track[] {
    return this.element.tracks.filter(({ part }) => part === this.part.value);
  }

  /** Returns the chosen track, or a blank track if the cell has none. */
  get track(): Track {
    return this.tracks[this.trackIndex.value] ?? this.tracks[0] ?? blankTrack(this.elementIndex, this.part.value);
  }

  /** Returns the chosen track as it is in `element`, which is a changed copy of the chosen element. */
  trackIn(element: Element): Track {
    const tracks = element.tracks.filter(({ part }) => part === this.part.value);
    return tracks[this.tracks.indexOf(this.track)] ?? this.track;
  }

  chooseCell(element: number, part: number): void {
    if (element !== this.elementIndex || part !== this.part.value) this.trackIndex.value = 0;
    this.chosenElement.value = element;
    this.part.value = part;
  }

  editElement(element: Element): void {
    this.content.edit(withElement(this.rhythm, this.elementIndex, element));
  }

  /** Replaces the tracks of the chosen cell. */
  editTracks(tracks: readonly Track[], element = this.element): void {
    this.editElement(withCellTracks(element, this.part.value, tracks));
  }

  /** Replaces the chosen track in `element`, which is the chosen element or a changed copy of it. */
  editTrack(track: Track, element = this.element): void {
    const at = Math.max(0, this.tracks.indexOf(this.track));
    const tracks = element.tracks.filter(({ part }) => part === this.part.value);
    this.editTracks(tracks.toSpliced(at, 1, track), element);
  }
}

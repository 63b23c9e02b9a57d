/** What a list of instruments shows, where its cursor is, and which of its slots are selected. */
import { computed, ref, shallowRef, type Ref } from 'vue';
import { generalMidiName, isEmpty, type BankFile, type Slot } from '../../../core/formats/wopl/model';
import {
  bankPlacesOf,
  isSameBank,
  slotKey,
  type BankPlace,
  type PlacedInstrument,
} from '../../../core/formats/wopl/placement';
import { matchesWords } from '../../base/search';
import { bankLabel, ownNameOf, standardNameBeside, type BankLabel } from './labels';

export interface SlotRow extends PlacedInstrument {
  readonly name: string;
  /** This is as much of the slot's General MIDI name as the instrument's own does not say. */
  readonly standardName: string;
  readonly bankLabel: string;
}

interface SelectionOptions {
  /** Empty slots are not listed. */
  readonly hidesEmpty?: boolean;
  /** Slots are ticked one by one, and stay so while the cursor moves and other banks and searches are shown. */
  readonly isChecklist?: boolean;
  readonly labelOf?: (place: BankPlace) => BankLabel;
}

const keyed = (slots: readonly Slot[]): Map<string, Slot> => new Map(slots.map((slot) => [slotKey(slot), slot]));

export class SlotSelection {
  readonly query = ref('');
  /** This is the slot that is heard and edited. Its bank is the one that is listed. */
  readonly cursor: Ref<Slot>;
  readonly isChecklist: boolean;
  readonly labelOf: (place: BankPlace) => BankLabel;
  private readonly hidesEmpty: boolean;
  private readonly marked = shallowRef<ReadonlyMap<string, Slot>>(new Map());
  /** A range runs from this slot to the cursor. */
  private anchor: Slot;

  readonly isSearching = computed(() => this.query.value.trim() !== '');

  /** These are the slots of the cursor's bank, or during a search the matches from all banks. */
  readonly rows = computed((): SlotRow[] => {
    if (!this.isSearching.value) return this.rowsOf(this.cursor.value);
    const matches = ({ slot, instrument, name, bankLabel }: SlotRow): boolean =>
      !isEmpty(instrument) &&
      matchesWords(
        `${slot.number} ${name} ${generalMidiName(slot)} ${bankLabel.replace(/^\d+:\d+/, '')}`,
        this.query.value,
      );
    return bankPlacesOf(this.file.value).flatMap((place) => this.rowsOf(place).filter(matches));
  });

  /** A checklist gives its slots in the order of ticking. Any other list gives only those that it shows, in its order. */
  readonly slots = computed((): Slot[] => {
    if (this.isChecklist) return [...this.marked.value.values()];
    return this.shownSlots.filter((slot) => this.has(slot));
  });

  constructor(
    readonly file: Readonly<Ref<BankFile>>,
    start: Slot,
    options: SelectionOptions = {},
  ) {
    this.cursor = shallowRef(start);
    this.anchor = start;
    this.hidesEmpty = options.hidesEmpty ?? false;
    this.isChecklist = options.isChecklist ?? false;
    this.labelOf = options.labelOf ?? ((place) => bankLabel(file.value, place));
    this.goTo(start);
  }

  private get shownSlots(): Slot[] {
    return this.rows.value.map(({ slot }) => slot);
  }

  private rowsOf({ kind, bank }: BankPlace): SlotRow[] {
    const instruments = this.file.value[kind][bank]?.instruments;
    if (!instruments) return [];
    const names = instruments.map(ownNameOf);
    const label = this.labelOf({ kind, bank }).full;
    return instruments.flatMap((instrument, number) => {
      if (this.hidesEmpty && isEmpty(instrument)) return [];
      const slot = { kind, bank, number };
      const name = names[number]!;
      return {
        slot,
        instrument,
        name,
        bankLabel: label,
        // A search makes a row of every slot, and only the few that are drawn need this.
        get standardName() {
          return standardNameBeside(name, generalMidiName(slot), names.indexOf(name) < names.lastIndexOf(name));
        },
      };
    });
  }

  /** Returns -1 for a slot that is not listed. */
  indexOf(slot: Slot): number {
    return this.rows.value.findIndex((row) => row.slot.number === slot.number && isSameBank(row.slot, slot));
  }

  has(slot: Slot): boolean {
    return this.marked.value.has(slotKey(slot));
  }

  /** Moves the cursor as a plain click does. */
  goTo(slot: Slot): void {
    this.cursor.value = slot;
    this.anchor = slot;
    if (!this.isChecklist) this.set([slot]);
  }

  /** Moves the cursor, and leaves the selection as it is. */
  moveCursor(slot: Slot): void {
    this.cursor.value = slot;
  }

  /** Ends a search, and lists a bank. */
  showBank({ kind, bank }: BankPlace): void {
    this.query.value = '';
    this.goTo({ kind, bank, number: this.cursor.value.number });
    const [first] = this.shownSlots;
    if (first && this.indexOf(this.cursor.value) < 0) this.goTo(first);
  }

  toggle(slot: Slot): void {
    this.cursor.value = slot;
    this.anchor = slot;
    if (this.has(slot)) this.remove([slot]);
    else this.add([slot]);
  }

  /** Selects the range from the anchor to a slot. A checklist always keeps what was selected before. */
  extendTo(slot: Slot, keepsOthers = false): void {
    if (this.indexOf(this.anchor) < 0) this.anchor = slot;
    const ends = [this.indexOf(this.anchor), this.indexOf(slot)];
    const range = this.shownSlots.slice(Math.min(...ends), Math.max(...ends) + 1);
    this.cursor.value = slot;
    if (keepsOthers || this.isChecklist) this.add(range);
    else this.set(range);
  }

  selectAll(): void {
    this.add(this.shownSlots);
  }

  /** Selects these slots and puts the cursor on the first. A search that would hide any of them ends. */
  reveal(slots: readonly Slot[]): void {
    if (slots.length === 0) return;
    const shown = keyed(this.shownSlots);
    if (!slots.every((slot) => shown.has(slotKey(slot)))) this.query.value = '';
    this.goTo(slots[0]!);
    this.set(slots);
  }

  set(slots: readonly Slot[]): void {
    this.marked.value = keyed(slots);
  }

  add(slots: readonly Slot[]): void {
    this.set([...this.marked.value.values(), ...slots]);
  }

  remove(slots: readonly Slot[]): void {
    const removed = keyed(slots);
    this.set([...this.marked.value.values()].filter((slot) => !removed.has(slotKey(slot))));
  }
}

/** All open banks share what has been copied, so that it can be pasted into another file. */
import { shallowRef } from 'vue';
import type { Operator } from '../../../core/formats/wopl/model';
import type { PlacedInstrument } from '../../../core/formats/wopl/placement';

export const copiedInstruments = shallowRef<readonly PlacedInstrument[]>([]);
export const copiedOperator = shallowRef<Operator>();

/** All open modules share these clipboards. */
import { shallowRef } from 'vue';
import type { Clip } from '../../../core/formats/tbm/edit';

export const copiedBlock = shallowRef<Clip>();
/** A sequence is held as its text, so that pasting checks it against the range of the sequence that gets it. */
export const copiedSequence = shallowRef<string>();
export const copiedWaveform = shallowRef<Uint8Array>();

/** WavPack's inner loops, in AssemblyScript. Values are 32-bit integers, with the channels of a frame side by side. */
export { runPass } from './passes';
export { readResiduals } from './read-residuals';
export { checksum, fromJointStereo, addValues, loadChannel, storeChannel } from './samples';
export { bitsInUse, magnitudeBits, areSidesAlike, shiftDown, toJointStereo } from './samples';
export { writeResiduals } from './write-residuals';

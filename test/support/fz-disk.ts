import { diskOf } from '../make-fixtures/fz-disk';
import { fixture } from './fixtures';

const withoutHeader = (name) => fixture('formats/fz', name).fill(0, 1000, 1014);

/** Makes an image of the disk in the fixture disk.hfe, which holds voice.fzv and bank.fzb. */
export const fzDisk = () => diskOf({ voice: withoutHeader('voice.fzv'), bank: withoutHeader('bank.fzb') });

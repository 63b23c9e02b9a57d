/** Describes MIDI messages in words. */
import { counted, hex, hexBytes } from '../base/text/wording';
import { drumName, PROGRAM_NAMES } from './general-midi';
import { BEND_CENTRE, channelOf, DRUM_CHANNEL, isNoteOn, kindOf, noteName, Status, type Message } from './messages';

const MAX_SHOWN_BYTES = 32;
type Names = Readonly<Record<number, string>>;

const CONTROLS: Names = {
  0: 'bank MSB',
  1: 'modulation',
  6: 'data entry',
  7: 'volume',
  10: 'pan',
  11: 'expression',
  32: 'bank LSB',
  64: 'hold',
  71: 'resonance',
  72: 'release',
  73: 'attack',
  74: 'cut-off',
  91: 'reverb',
  93: 'chorus',
  98: 'NRPN LSB',
  99: 'NRPN MSB',
  100: 'RPN LSB',
  101: 'RPN MSB',
  120: 'all sound off',
  121: 'reset controllers',
  123: 'all notes off',
};
const SYSTEM: Names = {
  0xf1: 'Time code',
  0xf2: 'Song position',
  0xf3: 'Song select',
  0xf6: 'Tune request',
  0xf8: 'Clock',
  0xfa: 'Start',
  0xfb: 'Continue',
  0xfc: 'Stop',
  0xfe: 'Active sensing',
  0xff: 'Reset',
};
const MAKERS: Names = {
  0x40: 'Kawai',
  0x41: 'Roland',
  0x42: 'Korg',
  0x43: 'Yamaha',
  0x44: 'Casio',
  0x47: 'Akai',
  0x7e: 'universal',
  0x7f: 'universal real-time',
};

/** Says whether a message is clock or active sensing, which come so often that they would bury the rest. */
export const isClockOrActiveSensing = ([status]: Message): boolean => status === Status.Clock || status === 0xfe;

export const showBytes = (bytes: Message): string =>
  hexBytes(bytes.slice(0, MAX_SHOWN_BYTES)) + (bytes.length > MAX_SHOWN_BYTES ? ' …' : '');

function describeOnChannel(message: Message): string {
  const [, first = 0, second = 0] = message;
  const isDrums = channelOf(message) === DRUM_CHANNEL;
  const note = (isDrums ? drumName(first) : undefined) ?? noteName(first);
  switch (kindOf(message)) {
    case Status.KeyPressure:
      return `pressure ${second} on ${note}`;
    case Status.Control:
      return `${CONTROLS[first] ?? `controller ${first}`} = ${second}`;
    case Status.Program:
      return `program ${first}${isDrums ? '' : `, ${PROGRAM_NAMES[first]}`}`;
    case Status.Pressure:
      return `pressure ${first}`;
    case Status.Bend:
      return `bend ${second * 128 + first - BEND_CENTRE}`;
    default:
      return isNoteOn(message) ? `${note} on, velocity ${second}` : `${note} off`;
  }
}

export function describeMessage(message: Message): string {
  const [status = 0, maker = 0] = message;
  const channel = channelOf(message);
  if (channel !== undefined) return `Channel ${channel + 1}: ${describeOnChannel(message)}`;
  if (status !== Status.SysEx) return SYSTEM[status] ?? `Undefined status ${hex(status, 2)}`;
  return `SysEx, ${MAKERS[maker] ?? `maker ${hex(maker, 2)}`}, ${counted(message.length, 'byte')}`;
}

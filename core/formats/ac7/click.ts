/** The metronome, which plays General MIDI's wood blocks. */
import { DRUM_CHANNEL, noteOff, noteOn, type Message } from '../../midi/messages';
import { ticksInBar, ticksInBeat, type Metre } from './model';

const DOWNBEAT = { note: 76, velocity: 127 };
const OTHER_BEAT = { note: 77, velocity: 100 };
const CLICK_TICKS = 12;

/** Returns the click's messages for one tick. The ticks of a count-in are negative. */
export function clickAt(tick: number, metre: Metre): Message[] {
  const bar = ticksInBar(metre);
  const inBar = ((tick % bar) + bar) % bar;
  const inBeat = inBar % ticksInBeat(metre);
  const { note, velocity } = inBar === inBeat ? DOWNBEAT : OTHER_BEAT;
  if (inBeat === 0) return [noteOn(DRUM_CHANNEL, note, velocity)];
  return inBeat === CLICK_TICKS ? [noteOff(DRUM_CHANNEL, note)] : [];
}

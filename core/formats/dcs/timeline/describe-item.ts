/** Puts the items of a timeline into words. */
import { counted, hex } from '../../../base/text/wording';
import { DECIBELS_PER_LEVEL } from '../board/mixer';
import { describeTrackNumber, ENDLESS, MAX_LEVEL } from '../rom/program';
import { FRAME_SECONDS } from '../stream/frame';
import type { ItemOf, Timeline, TimelineItem } from './items';
import type { LiveScript } from './live-script';

export const describeTime = (frames: number): string => `${(frames * FRAME_SECONDS).toFixed(3)} s`;

export const describeMoment = (frame: number): string => `${describeTime(frame)}, frame ${frame}`;

export function nameOfTrack(script: LiveScript, number: number): string | undefined {
  const statement = script.trackStatements.get(number);
  return statement?.name?.text ?? script.catalog.model.keptTracks.find((each) => each.number === number)?.name;
}

export const titleOfTrack = (script: LiveScript, number: number): string =>
  [describeTrackNumber(number), nameOfTrack(script, number)].filter(Boolean).join(' ');

/** Returns the few characters that stand beside a mark. */
export function labelOfMark({ type, value = -1 }: ItemOf<'mark'>): string {
  if (type === 'reply' || type === 'timer') return `$${hex(value, 2)}`;
  if (type === 'loop') return value === ENDLESS ? '∞' : `×${value}`;
  if (type === 'variable') return `=${value}`;
  if (type === 'stop') return `ch ${value}`;
  return value < 0 ? '' : describeTrackNumber(value);
}

function nameOfMark(script: LiveScript, item: ItemOf<'mark'>): string {
  const { value = -1 } = item;
  switch (item.type) {
    case 'loop':
      return value === ENDLESS ? 'Endless loop' : `Loop of ${counted(value, 'round')}`;
    case 'loop-end':
      return "End of the loop's round";
    case 'reply':
      return `Reply ${labelOfMark(item)}`;
    case 'timer':
      return `Timer's reply ${labelOfMark(item)}`;
    case 'queue':
      return `Queue ${titleOfTrack(script, value)}`;
    case 'defer':
      return `${value < 0 ? 'A track from a table' : titleOfTrack(script, value)} is left waiting`;
    case 'start-deferred':
      return `Deferred start of ${value < 0 ? 'nothing' : titleOfTrack(script, value)}`;
    case 'variable':
      return `Variable set to ${value}`;
    case 'stop':
      return `Stop of channel ${value}`;
    case 'end':
      return 'End of the track';
  }
}

/** On another track's channel, the change tells more than the level, which depends on what plays there. */
function describeLoudness(script: LiveScript, { track, channel, from, level }: ItemOf<'level'>): string {
  if (script.track(track)?.channel === channel) return `${((level - MAX_LEVEL) * DECIBELS_PER_LEVEL).toFixed(1)} dB`;
  return `${Math.abs((level - from) * DECIBELS_PER_LEVEL).toFixed(1)} dB ${level < from ? 'down' : 'up'}`;
}

function nameOfItem(script: LiveScript, item: TimelineItem): string {
  const length = describeTime(item.end - item.start);
  switch (item.kind) {
    case 'track':
      return `Track ${titleOfTrack(script, item.track)}`;
    case 'wait':
      return item.isForever ? 'Wait forever' : `Wait of ${length}`;
    case 'stream': {
      const { stream, passes } = item;
      if (passes === Infinity) return `Stream ${stream.name}, repeating`;
      return `Stream ${stream.name}${passes > 1 ? ` ${passes} times` : ''}, ${length}`;
    }
    case 'level': {
      const name = item.end > item.start ? `Fade of ${length} to level` : 'Level';
      return `${name} ${item.level} (${describeLoudness(script, item)})`;
    }
    case 'mark':
      return nameOfMark(script, item);
  }
}

export const describeItem = (script: LiveScript, item: TimelineItem): string =>
  `${nameOfItem(script, item)}, on channel ${item.channel} at ${describeMoment(item.start)}`;

export function describeEnding({ ending, length, fault }: Timeline): string {
  const time = describeTime(length);
  switch (ending) {
    case 'ends':
      return `Ends after ${time}`;
    case 'holds':
      return `Holds its channel after ${time}`;
    case 'goes-on':
      return `Goes on after ${time}`;
    case 'too-long':
      return `Too much happens to show more than ${time}`;
    case 'crashes':
      return `The board would crash at ${time}: ${fault}`;
  }
}

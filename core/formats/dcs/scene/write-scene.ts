/** Writes a run of commands as the text of a scene. */
import { hexBytes } from '../../../base/text/wording';
import { NAME_PATTERN, quoteString } from '../assist/compose';
import type { TimedBytes } from '../board/perform';
import { volumeCommand } from '../board/render-on-dsp';
import { describeTrackNumber, isPlayableTrack } from '../rom/program';
import { describeTime, MAX_BYTES_PER_FRAME, SCENE_VERSION } from './scene';
import type { ListedTrack, TrackDirectory } from './track-directory';

/** The column of times has a fixed width, so that a longer scene does not change every line of a diff. */
const TIME_WIDTH = 9;

/** What the board was sent while it recorded. */
export interface Take {
  readonly sends: readonly TimedBytes[];
  readonly frameCount: number;
}

const onOneLine = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

export const isVolumeCommand = (bytes: readonly number[]): boolean =>
  bytes.join() === volumeCommand(bytes[2] ?? 0).join();

export function writeTrackReference({ number, name }: ListedTrack): string {
  if (!name) return describeTrackNumber(number);
  return `${NAME_PATTERN.test(name) ? name : quoteString(onOneLine(name))} : ${describeTrackNumber(number)}`;
}

function writeCommands(bytes: readonly number[], tracks: TrackDirectory): string[] {
  if (isVolumeCommand(bytes)) return [`Volume ${bytes[2]}`];
  const track = bytes.length === 2 ? tracks.withNumber((bytes[0]! << 8) | bytes[1]!) : undefined;
  if (track && isPlayableTrack(track.number)) {
    const comment = !track.name && track.label ? `  // ${onOneLine(track.label)}` : '';
    return [`Track ${writeTrackReference(track)}${comment}`];
  }
  return Array.from({ length: Math.ceil(bytes.length / MAX_BYTES_PER_FRAME) }, (_, index) => {
    const part = bytes.slice(index * MAX_BYTES_PER_FRAME, (index + 1) * MAX_BYTES_PER_FRAME);
    return `Send ${hexBytes(part)}`;
  });
}

/** `project` is the path of the script, from the folder that the scene goes into. */
export function writeScene({ sends, frameCount }: Take, tracks: TrackDirectory, project: string): string {
  const timed = (frame: number, command: string): string => `${describeTime(frame).padStart(TIME_WIDTH)}  ${command}`;
  return [
    `Scene ${SCENE_VERSION}`,
    `Project ${quoteString(project)}`,
    '',
    ...sends.flatMap(({ frame, bytes }) => writeCommands(bytes, tracks).map((command) => timed(frame, command))),
    timed(frameCount, 'End'),
    '',
  ].join('\n');
}

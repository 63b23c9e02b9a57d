/**
 * A scene is a text file of timed commands for the board. docs/scenes.md describes it.
 *
 *   Scene 1
 *   Project "../project.dcsrom"
 *   0 s       Track MainTheme : $0001
 *   +500 ms   Volume 200
 *   2.5 s     Send 55 AB C0 3F
 *   8 s       End
 */
import type { Span } from '../../../base/problems/source-file';
import { FRAME_SECONDS } from '../stream/frame';

export const SCENE_VERSION = 1;
export const SCENE_EXTENSION = '.dcsscene';
export const MAX_SCENE_SIZE = 4 << 20;
export const MAX_SCENE_COMMANDS = 20_000;
/** The emulated board takes 38 bytes in a frame, and would get any more later than the model does. */
export const MAX_BYTES_PER_FRAME = 32;

/** A track is called by its name, its number or both. With both, it is found after either has changed. */
export interface TrackReference {
  readonly kind: 'track';
  readonly name?: string;
  readonly number?: number;
}

export type SceneAction =
  | TrackReference
  | { readonly kind: 'volume'; readonly volume: number }
  | { readonly kind: 'send'; readonly bytes: readonly number[] };

export interface SceneLine {
  readonly frame: number;
  readonly action: SceneAction;
  /** This covers what follows the command's keyword. */
  readonly span: Span;
}

export interface Scene {
  /** This is the path of the script that the scene is for, from the scene's folder. */
  readonly project?: { readonly path: string; readonly span: Span };
  readonly lines: readonly SceneLine[];
  /** This is the frame of `End`. Without it, the scene lasts until the board falls silent. */
  readonly frameCount?: number;
}

/** A frame lasts 7.68 ms, so three decimals always read back as the same frame. */
export const describeTime = (frame: number): string => `${(frame * FRAME_SECONDS).toFixed(3)} s`;

import { MAX_VOLUME } from '../board/mixer';
import { MAX_RENDERED_FRAMES, type TimedBytes } from '../board/perform';
import { volumeCommand } from '../board/render-on-dsp';
import { MAX_SCENE_COMMANDS } from './scene';
import { isVolumeCommand, type Take } from './write-scene';

/** Notes the frame in which each command reaches the board. Its time starts with the first command but a volume. */
export class SceneRecorder {
  frame = 0;
  private readonly sends: TimedBytes[] = [];
  private hasStarted = false;

  /** A scene starts at full volume, so any other `volume` of the board becomes its first command. */
  constructor(volume: number) {
    if (volume !== MAX_VOLUME) this.add(volumeCommand(volume));
  }

  get commandCount(): number {
    return this.hasStarted ? this.sends.length : 0;
  }

  get isFull(): boolean {
    return this.sends.length >= MAX_SCENE_COMMANDS || this.frame >= MAX_RENDERED_FRAMES - 2;
  }

  add(bytes: readonly number[]): void {
    const last = this.sends.at(-1);
    // Of the volumes that a slider sends within one frame, only the last is heard.
    if (last?.frame === this.frame && isVolumeCommand(last.bytes) && isVolumeCommand(bytes)) this.sends.pop();
    this.sends.push({ frame: this.frame, bytes });
    this.hasStarted ||= !isVolumeCommand(bytes);
  }

  endFrame(): void {
    if (this.hasStarted) this.frame++;
  }

  /** Returns undefined if nothing was played. */
  finish(): Take | undefined {
    if (!this.hasStarted) return undefined;
    return { sends: this.sends, frameCount: Math.max(this.frame, this.sends.at(-1)!.frame + 1) };
  }
}

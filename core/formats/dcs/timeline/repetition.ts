/** Decides when an endless track has been followed for long enough. */

/** An endless loop, stream, timer or ring of tracks is shown this many times. */
export const PASSES_SHOWN = 3;

/** This is one start of a track. */
export class Run {
  /** Once the run is known to repeat, this is the length of a pass in frames. */
  period: number | undefined;
  private endlessPasses = 0;
  private passStart = 0;

  /** `parent` is the run that queued this one. */
  constructor(
    readonly track: number,
    readonly start: number,
    private readonly parent?: Run,
  ) {
    const earlier: Run[] = [];
    for (let run = parent; run && earlier.length < PASSES_SHOWN; run = run.parent) {
      if (run.track === track) earlier.push(run);
    }
    this.period = earlier.length === PASSES_SHOWN ? start - earlier[0]!.start : parent?.period;
  }

  enterEndlessLoop(frame: number): void {
    this.endlessPasses = 0;
    this.passStart = frame;
  }

  finishEndlessPass(frame: number): void {
    if (++this.endlessPasses >= PASSES_SHOWN) this.period = frame - this.passStart;
    this.passStart = frame;
  }
}

/** Returns the time after which things with these periods all repeat together, if that is the longest of them. */
export function commonPeriod(periods: readonly number[]): number | undefined {
  const longest = Math.max(...periods);
  return longest > 0 && periods.every((period) => longest % period === 0) ? longest : undefined;
}

/** The three things that can play a set: the model of the board, the emulated board, and an installed MAME. */
import { asWarning, InputError, warning, type Finding } from '../../../base/problems/problem';
import { counted } from '../../../base/text/wording';
import { circuitFor } from '../board/dsp-board';
import { renderSet, type RenderedSet, type TimedBytes } from '../board/perform';
import { renderOnDsp } from '../board/render-on-dsp';
import { judgeTrial } from '../board/trial-findings';
import type { RomSet } from '../rom/rom-set';
import { OverflowFinder, type Overflow } from '../scene/overflows';
import { FRAME_LENGTH } from '../stream/frame';
import type { DcsServices } from './services';

export const ENGINES = ['model', 'dsp', 'mame'] as const;
export type Engine = (typeof ENGINES)[number];

export interface Performance {
  readonly set: RomSet;
  readonly sends: readonly TimedBytes[];
  readonly volume: number;
  /** Without this, the recording ends when the model falls silent. */
  readonly frames?: number;
  /** Gives the warnings about overflows, in place of one that only counts their frames. */
  readonly warnOfOverflows?: (overflows: readonly Overflow[]) => Finding[];
}

export interface Recording extends Pick<RenderedSet, 'samples' | 'replies' | 'isStillPlaying'> {
  readonly findings: readonly Finding[];
  /** The model finds these, whichever engine is heard. */
  readonly overflows: readonly Overflow[];
}

function playOnModel({ set, sends, volume, frames, warnOfOverflows }: Performance): Recording {
  const finder = new OverflowFinder(set.firmware.format);
  const { overflows, ...recording } = renderSet(set, sends, volume, frames, (mixed) => finder.add(mixed));
  const problem = `the mix overflows the board in ${counted(overflows, 'frame')}`;
  const findings = overflows > 0 ? [warning('too-loud', problem, 'Lower the mixing levels, or the volume.')] : [];
  return { ...recording, findings: warnOfOverflows?.(finder.overflows) ?? findings, overflows: finder.overflows };
}

/** No firmware says when it has finished, so the model is asked. A set that the model refuses can still be run for a given length. */
function askModel(performance: Performance): Recording | undefined {
  try {
    return playOnModel(performance);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (performance.frames !== undefined) return undefined;
    const remedy = 'So the length of the sound is not known. Say how many frames to record.';
    throw new InputError({ ...error.details, remedy, operation: 'dcs play', option: 'frames' });
  }
}

export async function playOn(engine: Engine, performance: Performance, services: DcsServices): Promise<Recording> {
  if (engine === 'model') return playOnModel(performance);
  const { set, sends, volume } = performance;
  const modelled = askModel(performance);
  const frameCount = performance.frames ?? modelled!.samples.length / FRAME_LENGTH;
  const { isStillPlaying = false, findings = [], overflows = [] } = modelled ?? {};
  if (engine === 'dsp') {
    const recording = renderOnDsp(circuitFor(set), sends, volume, frameCount);
    const faults = judgeTrial({ ...recording, frames: frameCount }).map(asWarning);
    return { ...recording, isStillPlaying, overflows, findings: [...findings, ...faults] };
  }
  if (!services.playInMame)
    throw new InputError({
      code: 'unsupported',
      problem: 'MAME can be started only from the command line',
      remedy: 'Choose another engine.',
      option: 'engine',
    });
  return { ...(await services.playInMame({ set, sends, volume, frameCount })), isStillPlaying, overflows, findings };
}

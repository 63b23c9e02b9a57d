/** Converts between WAV and WavPack, and verifies WavPack, while holding only a few pieces of the sound. */
import { pcmSound } from '../../audio/pcm-sound';
import { forEachBlock } from '../../audio/sound';
import { readCommonTags } from '../../audio/tags';
import { readWav } from '../../audio/wav';
import type { RangedFile } from '../../base/files/ranged';
import { asError, asWarning, atPlace, tryOrUndefined, type Finding } from '../../base/problems/problem';
import type { ConversionInPieces, InputInPieces, PieceServices, PlansConversion } from '../../contracts/pieces';
import { refuse } from './blocks';
import { PIECE_SAMPLES, runJob, type Job } from './jobs';
import { findFirstBlock } from './survey';
import { Unpacking } from './unpacking';
import { findLayout, hollowWav, MAX_WAV_DATA_SIZE, newWrapper, wrapperIn } from './wav-wrapper';
import { Packing, wrapperToKeep } from './write';

/** Starting threads takes longer than a sound with fewer samples than this does. */
const FEWEST_SAMPLES_FOR_THREADS = 8 * PIECE_SAMPLES;
/** Results are taken in order, so a thread must be able to run this far ahead of a slower one. */
const JOBS_PER_THREAD = 4;
/** A WAV file with only these chunks has no tags, so the library that reads tags need not be loaded. */
const CHUNKS_WITHOUT_TAGS = ['fmt ', 'data', 'fact', 'smpl'];

/** Gives the results of the jobs in their order. */
async function* resultsOf(
  jobs: Iterable<Job>,
  samples: number,
  { threads }: PieceServices,
): AsyncGenerator<Uint8Array> {
  if (!threads || samples < FEWEST_SAMPLES_FOR_THREADS) {
    for (const job of jobs) yield runJob(job);
    return;
  }
  const running: Promise<Uint8Array>[] = [];
  for (const job of jobs) {
    const result = threads.run(job, () => runJob(job));
    // A failure is thrown when its turn comes, and those after it are never heard.
    result.catch(() => undefined);
    if (running.push(result) >= threads.count * JOBS_PER_THREAD) yield await running.shift()!;
  }
  for (const result of running) yield await result;
}

const piecesOf = (unpacking: Unpacking, services: PieceServices): AsyncGenerator<Uint8Array> =>
  resultsOf(unpacking.jobs(), unpacking.survey.length * unpacking.survey.channelCount, services);

/** Decodes every block, and keeps none. */
export async function verifyInPieces(
  { whole, correction }: InputInPieces,
  services: PieceServices = {},
): Promise<Finding[]> {
  const unpacking = new Unpacking(whole, correction, services);
  for await (const piece of piecesOf(unpacking, services)) unpacking.accept(piece);
  unpacking.finish();
  return unpacking.faults.map(asError);
}

/** Takes only a faultless file of integers. The reader of whole files knows what to do about any other. */
async function planPacking(wav: RangedFile, services: PieceServices): Promise<ConversionInPieces | undefined> {
  const layout = findLayout(wav);
  if (!layout || wav.size > MAX_WAV_DATA_SIZE) return undefined;
  const hollow = hollowWav(wrapperIn(wav, layout), layout.dataSize);
  const findings: Finding[] = [];
  const sound = tryOrUndefined(() => readWav(hollow, (finding) => findings.push(finding)));
  if (findings.length > 0) return undefined;
  const pcm = sound?.pcm;
  if (!sound || pcm?.kind !== 'integer' || pcm.bytes.buffer !== hollow.buffer) return undefined;
  const samples = sound.length * sound.channelCount;
  if (pcm.bytes.byteOffset !== layout.dataStart || samples * pcm.sampleSize !== layout.dataSize) return undefined;
  // Some recorders never fill in the sizes, which then say that there is no sound.
  if (samples === 0) return undefined;
  const tags = layout.tags.every((tag) => CHUNKS_WITHOUT_TAGS.includes(tag)) ? {} : await readCommonTags(hollow);
  const packing = new Packing(sound, pcm, wrapperToKeep(wav, layout, layout.dataSize), services);
  return {
    async fill(file) {
      for await (const blocks of resultsOf(packing.jobs(wav, layout.dataStart), samples, services))
        await file.write(blocks);
      await file.write(packing.ending(tags));
    },
    verify: (whole) => verifyInPieces({ whole }, services),
  };
}

function planUnpacking({ whole, correction, onWarning }: InputInPieces, services: PieceServices): ConversionInPieces {
  const unpacking = new Unpacking(whole, correction, services);
  const { form, properties, survey } = unpacking;
  const frameSize = survey.channelCount * survey.sampleSize;
  const { header, trailer } = newWrapper({ ...properties, length: survey.length }, form);
  return {
    async fill(file) {
      await file.write(header);
      let frame = 0;
      for await (const piece of piecesOf(unpacking, services)) {
        const bytes = unpacking.accept(piece);
        // Reading floats refuses any that is not a finite number.
        if (form.kind === 'float')
          atPlace(`after sample ${frame}`, () =>
            forEachBlock(pcmSound({ ...form, bytes }, properties), () => undefined),
          );
        frame += bytes.length / frameSize;
        await file.write(bytes);
      }
      unpacking.finish();
      await file.write(trailer);
      for (const fault of unpacking.faults) onWarning?.(asWarning(fault));
    },
    verify(written) {
      const layout = findLayout(written);
      const sound = layout && readWav(hollowWav(wrapperIn(written, layout), layout.dataSize));
      if (sound?.length !== survey.length) refuse('mismatch', 'it lacks some of the samples', undefined, 'Try again.');
      return Promise.resolve([]);
    },
  };
}

export const planInPieces: PlansConversion = async (input, outputId, services) => {
  if (outputId === 'wavpack') return planPacking(input.whole, services);
  return outputId === 'wav' && findFirstBlock(input.whole) >= 0 ? planUnpacking(input, services) : undefined;
};

/** Describes and decodes a file that is held whole. */
import { describeSound } from '../../audio/describe';
import { checkDecodedSize, pcmSound } from '../../audio/pcm-sound';
import type { Sound } from '../../audio/sound';
import type { Input } from '../../base/files/input-files';
import { inMemory } from '../../base/files/ranged';
import { asWarning } from '../../base/problems/problem';
import type { Description } from '../../base/text/description';
import { counted, hex, hexBytes, listed } from '../../base/text/wording';
import { Flag } from './blocks';
import { runJob } from './jobs';
import { surveyFile, type WavPackSurvey } from './survey';
import { Unpacking } from './unpacking';

export const surveyWavPack = (bytes: Uint8Array): WavPackSurvey => surveyFile(inMemory(bytes));

function modeOf(flags: number, hasCorrection: boolean): string {
  if (!(flags & Flag.Hybrid)) return 'lossless';
  return hasCorrection ? 'hybrid lossless' : 'hybrid lossy';
}

export function describeWavPack(
  bytes: Uint8Array,
  correction?: Uint8Array,
  onWarning?: Input['onWarning'],
): Description {
  const survey = surveyWavPack(bytes);
  const { blocks, flags, digest, kinds, subBlockIds } = survey;
  for (const fault of survey.faults) onWarning?.(asWarning(fault));
  const { data, facts } = describeSound(survey, survey.tags);
  const mode = modeOf(flags, correction !== undefined);
  const sum = digest && Array.from(digest, (byte) => hex(byte, 2).toLowerCase()).join('');
  return {
    data: {
      ...data,
      mode,
      version: blocks[0]!.version,
      blocks: blocks.length,
      subBlocks: subBlockIds,
      md5: sum ?? null,
      tagKinds: kinds,
    },
    facts: [
      ['Mode', mode],
      ...facts,
      ['Blocks', `${counted(blocks.length, 'block')} of version $${hex(blocks[0]!.version, 3)}`],
      ['Sub-blocks', hexBytes(subBlockIds)],
      ['MD5', sum ?? 'none'],
      ['Tags', kinds.length > 0 ? listed(kinds, 'and') : 'none'],
    ],
  };
}

/** Decodes a file. `correction` is the .wvc that makes a hybrid file lossless. */
export function readWavPack(bytes: Uint8Array, correction?: Uint8Array, onWarning?: Input['onWarning']): Sound {
  const unpacking = new Unpacking(inMemory(bytes), correction && inMemory(correction));
  const { length, channelCount, sampleSize } = unpacking.survey;
  checkDecodedSize(length, channelCount);
  const pcm = new Uint8Array(length * channelCount * sampleSize);
  let offset = 0;
  for (const job of unpacking.jobs()) {
    const piece = unpacking.accept(runJob(job));
    pcm.set(piece, offset);
    offset += piece.length;
  }
  unpacking.finish();
  for (const fault of unpacking.faults) onWarning?.(asWarning(fault));
  return pcmSound({ ...unpacking.form, bytes: pcm }, unpacking.properties);
}

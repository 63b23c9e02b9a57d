/** Plans the decoding of a file as jobs, and checks the pieces that come of them. */
import { md5 } from '@noble/hashes/legacy.js';
import { checkDecodedSize, checkSoundProperties } from '../../audio/pcm-sound';
import type { Pcm, SoundProperties } from '../../audio/sound';
import { sameBytes } from '../../base/binary/equal';
import type { RangedFile } from '../../base/files/ranged';
import { atPlace, type Problem } from '../../base/problems/problem';
import type { PieceServices, RunningHash } from '../../contracts/pieces';
import { Flag, SubBlockId, refuse } from './blocks';
import { PIECE_SAMPLES, type StoredBlock, type UnpackJob } from './jobs';
import { surveyFile, type BlockPlace, type WavPackSurvey } from './survey';
import { MAX_WAV_DATA_SIZE } from './wav-wrapper';

const UNITY_EXPONENT = 127;

export const startMd5 = (services: PieceServices): RunningHash => services.startMd5?.() ?? md5.create();

function checkDecodable(survey: WavPackSurvey): void {
  const { flags, first, sampleSize, length, channelCount } = survey;
  if (flags & Flag.Dsd)
    refuse(
      'unsupported',
      'it holds DSD audio, which Romsmith does not decode',
      undefined,
      'Convert it to a PCM WAV file with wvunpack.',
    );
  if (first.parts.has(SubBlockId.CorrectionBits) && !first.parts.has(SubBlockId.Bits))
    refuse('wrong-format', 'this is a correction file', undefined, 'Name the .wv beside it.');
  if (flags & Flag.Float && sampleSize !== 4) refuse('malformed', 'it is damaged: its floats are not four bytes long');
  checkSoundProperties(survey);
  if (length * channelCount * sampleSize > MAX_WAV_DATA_SIZE)
    refuse('over-limit', 'it unpacks to 4 GiB or more', undefined, 'Cut it down to the part that you need.');
}

/** Every CRC is checked, and so is the MD5 where the audio is exact. */
export class Unpacking {
  readonly survey: WavPackSurvey;
  readonly faults: readonly Problem[];
  private readonly corrections: WavPackSurvey['groups'] | undefined;
  private readonly hash: RunningHash | undefined;

  /** `correction` is the .wvc that makes a hybrid file lossless. */
  constructor(
    private readonly file: RangedFile,
    private readonly correction?: RangedFile,
    services: PieceServices = {},
  ) {
    this.survey = surveyFile(file, { willDecode: true });
    checkDecodable(this.survey);
    const { flags, first, sampleSize, digest, faults } = this.survey;
    const other = flags & Flag.Hybrid && correction ? atPlace('its .wvc', () => surveyFile(correction)) : undefined;
    this.corrections = other?.groups;
    const otherFaults = other?.faults ?? [];
    this.faults = [...faults, ...otherFaults.map((fault) => ({ ...fault, place: 'its .wvc' }))];
    // Even a lossless file may have left out the low bits of floats or 32-bit integers.
    const hasLowBits =
      sampleSize < 4 || [SubBlockId.ExtraBits, SubBlockId.NewExtraBits].some((id) => first.parts.has(id));
    const isExact = hasLowBits && (!(flags & Flag.Hybrid) || (other && otherFaults.length === 0));
    this.hash = digest && isExact ? startMd5(services) : undefined;
  }

  get form(): Omit<Pcm, 'bytes'> {
    const { flags, sampleSize, bits } = this.survey;
    return { kind: flags & Flag.Float ? 'float' : 'integer', sampleSize, bits };
  }

  get properties(): SoundProperties {
    const { sampleRate, channelCount, speakerMask, loop, rootNote } = this.survey;
    return { sampleRate, channelCount, speakerMask, loop, rootNote };
  }

  private fetch({ offset, size, index, frames }: BlockPlace, group: number, stream: number): StoredBlock {
    const bytes = this.file.read(offset, size);
    if (!this.corrections) return { offset, bytes };
    const other = this.corrections[group]?.[stream];
    if (other?.index !== index || other.frames !== frames)
      refuse(
        'mismatch',
        'its .wvc belongs to another file',
        offset,
        'Put the right one beside it, or move this one away.',
      );
    return { offset, bytes, correction: this.correction!.read(other.offset, other.size) };
  }

  *jobs(): Generator<UnpackJob> {
    const { groups, channelCount, sampleSize } = this.survey;
    let blocks: StoredBlock[] = [];
    let frames = 0;
    for (const [at, group] of groups.entries()) {
      frames += group[0]!.frames;
      checkDecodedSize(frames, channelCount);
      for (const [stream, place] of group.entries()) blocks.push(this.fetch(place, at, stream));
      if (frames * channelCount < PIECE_SAMPLES && at < groups.length - 1) continue;
      yield { kind: 'unpack', channelCount, sampleSize, frames, blocks };
      blocks = [];
      frames = 0;
    }
  }

  /** Takes the result of each job in turn, and returns its samples with full scale at 1 if they are floats. */
  accept(piece: Uint8Array): Uint8Array {
    const { flags, first } = this.survey;
    this.hash?.update(piece);
    const fullScale = 2 ** ((first.parts.get(SubBlockId.Float)?.[3] ?? UNITY_EXPONENT) - UNITY_EXPONENT);
    if (flags & Flag.Float && fullScale !== 1) {
      const floats = new Float32Array(piece.buffer, piece.byteOffset, piece.length / 4);
      for (let at = 0; at < floats.length; at++) floats[at]! /= fullScale;
    }
    return piece;
  }

  /** Call this after the last piece. */
  finish(): void {
    if (this.hash && !sameBytes(this.hash.digest(), this.survey.digest!))
      refuse('bad-checksum', 'it is damaged: its audio does not match its MD5');
  }
}

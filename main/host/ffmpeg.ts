/**
 * Decodes audio and video through an installed ffmpeg. It gets a copy of the bytes under a fixed name, and is told the
 * container, so neither a file's name nor its contents can make it open anything else.
 */
import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { DecodedMedia } from '../../core/base/files/file-system';
import { InputError } from '../../core/base/problems/problem';
import { asFileError, readInput } from './files';
import { findProgram } from './find-program';

/** An app that is started from the macOS Finder does not get the shell's PATH. */
const PACKAGE_FOLDERS = process.platform === 'darwin' ? ['/opt/homebrew/bin', '/usr/local/bin'] : [];
const INPUT = 'input';
const OUTPUT = 'output.wav';
const MAX_DECODED_SIZE = 2_000_000_000;
const MAX_MILLISECONDS = 600_000;
const MAX_LOG_SIZE = 1 << 24;
const MAX_COMPLAINT_LENGTH = 200;
const LOSSLESS_CODECS = /^(pcm_|alac|flac|ape|tta|tak|shorten|wavpack|wmalossless|truehd|mlp)/;

export const findFfmpeg = (): string | undefined => findProgram('ffmpeg', 'ROMSMITH_FFMPEG', PACKAGE_FOLDERS);

function run(program: string, folder: string, args: readonly string[]): Promise<{ hasFailed: boolean; log: string }> {
  const options = { cwd: folder, timeout: MAX_MILLISECONDS, maxBuffer: MAX_LOG_SIZE, windowsHide: true };
  return new Promise((resolve) => {
    execFile(program, ['-nostdin', '-hide_banner', ...args], options, (error, _, log) =>
      resolve({ hasFailed: error !== null, log: log || (error?.message ?? '') }),
    );
  });
}

/** Returns a line of the log without the name of the part of ffmpeg that wrote it. */
const plainLine = (line = ''): string =>
  line
    .replace(/^(\[[^\]]*\] )+|^(file:)?input: /, '')
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .replace(/\.$/, '')
    .slice(0, MAX_COMPLAINT_LENGTH);

function refuse(line: string | undefined): never {
  throw new InputError({
    code: 'malformed',
    problem: `ffmpeg cannot decode it: ${plainLine(line)}`,
    remedy: 'Copy or export the file again. A recording that was cut off, or a protected one, cannot be read.',
  });
}

/** Chooses the samples that hold all that the codec gives. `details` is the rest of ffmpeg's line about the stream. */
function sampleCodecFor(details: string): string {
  if (/\b(u8|s16)p?\b/.test(details)) return 'pcm_s16le';
  if (/\bs32p?\b/.test(details)) return /\((1\d|2[0-4]) bit\)/.test(details) ? 'pcm_s24le' : 'pcm_s32le';
  return 'pcm_f32le';
}

async function decodeIn(folder: string, program: string, demuxer: string): Promise<DecodedMedia> {
  const input = ['-protocol_whitelist', 'file', '-f', demuxer, '-i', `file:${INPUT}`];
  const probe = (await run(program, folder, input)).log;
  const [, codec, details] = /^ *Stream #0:.*?: Audio: (\w+)(.*)/m.exec(probe) ?? [];
  if (codec === undefined && /^Input #0/m.test(probe))
    throw new InputError({ code: 'empty', problem: 'it holds no audio', remedy: 'Export it again, with its sound.' });
  if (codec === undefined) refuse(probe.trim().split('\n')[0]);
  const output = [
    '-map',
    '0:a:0',
    '-map_metadata',
    '-1',
    '-c:a',
    sampleCodecFor(details!),
    '-fs',
    String(MAX_DECODED_SIZE),
  ];
  const { hasFailed, log } = await run(program, folder, [
    '-v',
    'error',
    ...input,
    ...output,
    '-f',
    'wav',
    `file:${OUTPUT}`,
  ]);
  const [firstLine] = log.trim().split('\n');
  if (hasFailed) refuse(firstLine);
  const wav = readInput(join(folder, OUTPUT));
  if (wav.length >= MAX_DECODED_SIZE)
    throw new InputError({
      code: 'over-limit',
      problem: 'its sound takes over 2 GB',
      remedy: 'Cut it down to the part that you need.',
    });
  return { wav, codec, isLossless: LOSSLESS_CODECS.test(codec), complaint: plainLine(firstLine) || undefined };
}

/** Resolves to undefined if ffmpeg is not installed. */
export async function decodeWithFfmpeg(bytes: Uint8Array, demuxer: string): Promise<DecodedMedia | undefined> {
  const program = findFfmpeg();
  if (program === undefined) return undefined;
  let folder: string | undefined;
  try {
    folder = await mkdtemp(join(tmpdir(), 'romsmith-ffmpeg-'));
    await writeFile(join(folder, INPUT), bytes);
    return await decodeIn(folder, program, demuxer);
  } catch (error) {
    throw asFileError(tmpdir(), error);
  } finally {
    if (folder !== undefined) await rm(folder, { recursive: true, force: true });
  }
}

import { expect, it, vi } from 'vitest';
import { wav } from '../../test/support/project';
import { sine } from '../../test/support/signals';
import { describeFile, verifyFile } from './registry';

const TONE = wav(sine(800, 1000, 0.5, 8000), 8000);
const ENCODING_OFFSET = 20;
const GSM = 0x31;
const COMPRESSED = Uint8Array.from(TONE).with(ENCODING_OFFSET, GSM);

const decoderThatSays = (complaint) =>
  vi.fn(async () => ({ wav: TONE, codec: 'gsm_ms', isLossless: false, complaint }));

it("describes a file whose codec only the system's decoder has, and decodes it once", async () => {
  const decodeMedia = decoderThatSays();
  expect(await describeFile({ bytes: COMPRESSED, decodeMedia })).toMatchObject({ format: 'wav', samples: 800 });
  expect(decodeMedia).toHaveBeenCalledOnce();
});

it('verifies such a file, and decodes it once', async () => {
  expect(await verifyFile({ bytes: COMPRESSED, decodeMedia: decoderThatSays() })).toEqual([]);
  const decodeMedia = decoderThatSays('a bad packet');
  expect(await verifyFile({ bytes: COMPRESSED, decodeMedia })).toMatchObject([
    { severity: 'error', code: 'malformed' },
  ]);
  expect(decodeMedia).toHaveBeenCalledOnce();
});

it("gives our own reader's reason if there is no such decoder", async () => {
  expect(await verifyFile({ bytes: COMPRESSED })).toMatchObject([{ problem: expect.stringContaining('$0031') }]);
});

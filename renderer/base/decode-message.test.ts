import { encode } from '@msgpack/msgpack';
import { expect, it } from 'vitest';
import { decodeMessage } from './decode-message';

it.each([1, 3000, 30_000])('decodes a message of %i tracks as it was sent', async (count) => {
  const message = {
    tracks: Array.from({ length: count }, (_, number) => ({ number, name: `Jäger ${number}`, level: number / 3 })),
    chip: Uint8Array.from({ length: count * 10 }, (_, at) => at * 7),
  };
  const decoded = await decodeMessage(encode(message));
  expect(JSON.stringify(decoded.tracks)).toBe(JSON.stringify(message.tracks));
  expect(Buffer.from(decoded.chip).equals(message.chip)).toBe(true);
});

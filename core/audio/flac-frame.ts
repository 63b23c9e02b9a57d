/**
 * What the reader and the writer of FLAC frames share, after RFC 9639. A frame has a header with a CRC-8, a subframe for
 * each channel, and a CRC-16. A subframe predicts each sample from those before it, and Rice-codes what is left.
 */
export const FRAME_SYNC = 0x7ffc;

/** These are indexed by the codes in a frame's header. A 0 means that the value is given elsewhere. */
export const BLOCK_LENGTHS = [0, 192, 576, 1152, 2304, 4608, 0, 0, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];
export const SAMPLE_RATES = [0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];
export const DEPTHS = [0, 8, 12, 0, 16, 20, 24, 32];

/** With these codes, the value follows the frame's number. */
export const LengthCode = { OneByte: 6, TwoBytes: 7 } as const;
export const RateCode = { Kilohertz: 12, Hertz: 13, TensOfHertz: 14 } as const;

/** A lower code is the number of independent channels, less one. */
export const Stereo = { LeftSide: 8, SideRight: 9, MidSide: 10 } as const;

/** The order is added to `Fixed`, and the order less one to `Linear`. */
export const SubframeType = { Constant: 0, Verbatim: 1, Fixed: 8, Linear: 32 } as const;

/** The first coefficient weighs the latest sample. */
export const FIXED_PREDICTORS: readonly (readonly number[])[] = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

function crcOf(width: number, polynomial: number): (bytes: Uint8Array) => number {
  const mask = (1 << width) - 1;
  const topByteShift = width - 8;
  const table = Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << topByteShift;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc >> (width - 1) ? polynomial : 0)) & mask;
    return crc;
  });
  return (bytes) => {
    let crc = 0;
    for (let at = 0; at < bytes.length; at++) crc = ((crc << 8) & mask) ^ table[(crc >> topByteShift) ^ bytes[at]!]!;
    return crc;
  };
}

/** Each gives 0 for bytes that end with their own CRC. */
export const headerCrc = crcOf(8, 0x07);
export const frameCrc = crcOf(16, 0x8005);

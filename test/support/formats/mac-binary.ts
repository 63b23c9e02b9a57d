import { joinBytes } from '../../../core/base/binary/join';

/** Wraps a file as the data fork of a MacBinary file, with this much padding after it. */
export function inMacBinary(bytes, paddingSize = 0) {
  const header = Buffer.alloc(128);
  header.write('\x04Song', 1, 'latin1');
  header.writeUInt32BE(bytes.length, 83);
  return joinBytes([header, bytes, new Uint8Array(paddingSize)]);
}

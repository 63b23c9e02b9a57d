/** The longest field that `peek` and `write` take in one piece. */
const MAX_FIELD_BITS = 24;

/** Reads fields most significant bit first. Past the end it reads zeros: check `overran` before trusting them. */
export class BitReader {
  position: number;

  constructor(
    private readonly bytes: Uint8Array,
    byteOffset = 0,
  ) {
    this.position = byteOffset * 8;
  }

  get overran(): boolean {
    return this.position > this.bytes.length * 8;
  }

  /** The next `width` bits, 1 to 24, without moving on. */
  peek(width: number): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    const word =
      at + 4 <= bytes.length
        ? (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!
        : ((bytes[at] ?? 0) << 24) | ((bytes[at + 1] ?? 0) << 16) | ((bytes[at + 2] ?? 0) << 8);
    return (word << (position & 7)) >>> (32 - width);
  }

  unsigned(width: number): number {
    const value = this.peek(width);
    this.position += width;
    return value;
  }

  signed(width: number): number {
    return (this.unsigned(width) << (32 - width)) >> (32 - width);
  }
}

export class BitWriter {
  private bytes = new Uint8Array(1024);
  private size = 0;
  private pending = 0;
  private pendingBits = 0;

  get position(): number {
    return this.size * 8 + this.pendingBits;
  }

  /** Writes the low `width` bits of `value`, up to 32. */
  write(value: number, width: number): void {
    if (width > MAX_FIELD_BITS) {
      this.write(value >>> 16, width - 16);
      width = 16;
    }
    if (this.size + 4 > this.bytes.length) {
      const larger = new Uint8Array(this.bytes.length * 2);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    const pending = (this.pending << width) | (value & ((1 << width) - 1));
    let bits = this.pendingBits + width;
    while (bits >= 8) this.bytes[this.size++] = pending >>> (bits -= 8);
    this.pending = pending & ((1 << bits) - 1);
    this.pendingBits = bits;
  }

  /** The bytes so far, the last one padded with zeros. */
  finish(): Uint8Array {
    this.write(0, -this.pendingBits & 7);
    return this.bytes.slice(0, this.size);
  }
}

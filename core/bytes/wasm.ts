const PAGE_SIZE = 65536;
/** The kernels' own static data lies below this. */
const STATIC_SIZE = PAGE_SIZE;
const ALIGNMENT = 64;

const compiled = new Map<string, WebAssembly.Module>();

/** An instance of a compiled `kernels` folder. Its memory is handed out once, and freed with it. */
export class Kernels<Exports> {
  readonly run: Exports;
  private readonly buffer: ArrayBuffer;
  private top = STATIC_SIZE;

  /** The memory never grows: growing detaches its buffer, after which V8 slows every typed array in the process. */
  constructor(base64: string, capacity: number) {
    const memory = new WebAssembly.Memory({ initial: Math.ceil((STATIC_SIZE + capacity) / PAGE_SIZE) + 1 });
    this.buffer = memory.buffer;
    if (!compiled.has(base64)) {
      compiled.set(base64, new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))));
    }
    this.run = new WebAssembly.Instance(compiled.get(base64)!, { env: { memory } }).exports as Exports;
  }

  /** The address of `size` zero bytes. */
  allocate(size: number): number {
    const address = this.top;
    this.top += Math.ceil(size / ALIGNMENT) * ALIGNMENT;
    if (this.top > this.buffer.byteLength) throw new RangeError("The kernels' memory is used up.");
    return address;
  }

  copyFloats(values: ArrayLike<number>): number {
    const address = this.allocate(values.length * 4);
    this.floats(address, values.length).set(values);
    return address;
  }

  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.buffer, address, length);
  }

  shorts(address: number, length: number): Int16Array {
    return new Int16Array(this.buffer, address, length);
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address, length);
  }
}

const PAGE_SIZE = 65536;
/** The kernels' own static data lies below this. */
const STATIC_SIZE = PAGE_SIZE;
const ALIGNMENT = 64;

const compiled = new Map<string, WebAssembly.Module>();

/** An instance of a compiled `kernels` folder. Its memory is handed out once, and freed with it. */
export class Kernels<Exports> {
  readonly run: Exports;
  private readonly memory = new WebAssembly.Memory({ initial: STATIC_SIZE / PAGE_SIZE });
  private top = STATIC_SIZE;

  constructor(base64: string) {
    if (!compiled.has(base64)) {
      compiled.set(base64, new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))));
    }
    this.run = new WebAssembly.Instance(compiled.get(base64)!, { env: { memory: this.memory } }).exports as Exports;
  }

  /** The address of `size` zero bytes. Views made before this call are void after it. */
  allocate(size: number): number {
    const address = this.top;
    this.top += Math.ceil(size / ALIGNMENT) * ALIGNMENT;
    const missing = this.top - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_SIZE));
    return address;
  }

  copyFloats(values: ArrayLike<number>): number {
    const address = this.allocate(values.length * 4);
    this.floats(address, values.length).set(values);
    return address;
  }

  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, length);
  }

  shorts(address: number, length: number): Int16Array {
    return new Int16Array(this.memory.buffer, address, length);
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, length);
  }
}

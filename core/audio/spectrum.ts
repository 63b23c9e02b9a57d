/** Short-time spectra for display. */
import { FULL_SCALE } from './sound';

export class SpectrumAnalyser {
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  private readonly cosines: Float64Array;
  private readonly reversed: Uint32Array;

  /** `size` is a power of two. */
  constructor(readonly size: number) {
    this.real = new Float64Array(size);
    this.imaginary = new Float64Array(size);
    this.cosines = Float64Array.from({ length: size }, (_, k) => Math.cos((2 * Math.PI * k) / size));
    this.reversed = new Uint32Array(size);
    for (let i = 1; i < size; i++) this.reversed[i] = (this.reversed[i >> 1]! >> 1) | (i & 1 ? size >> 1 : 0);
  }

  /** Writes `size / 2` levels around sample `centre`, in dB below a full-scale sine. */
  measure(steps: ArrayLike<number>, centre: number, levels: Float32Array): void {
    const { size, real, imaginary, cosines } = this;
    for (let i = 0, at = centre - size / 2; i < size; i++, at++) {
      real[this.reversed[i]!] = at >= 0 && at < steps.length ? steps[at]! * (1 - cosines[i]!) : 0;
    }
    imaginary.fill(0);
    for (let half = 1; half < size; half *= 2) {
      for (let k = 0; k < half; k++) {
        const turn = (k * size) / (2 * half);
        const cosine = cosines[turn]!;
        const sine = cosines[turn + size / 4]!;
        for (let low = k, high = k + half; low < size; low += 2 * half, high += 2 * half) {
          const turnedReal = real[high]! * cosine - imaginary[high]! * sine;
          const turnedImaginary = real[high]! * sine + imaginary[high]! * cosine;
          real[high] = real[low]! - turnedReal;
          imaginary[high] = imaginary[low]! - turnedImaginary;
          real[low]! += turnedReal;
          imaginary[low]! += turnedImaginary;
        }
      }
    }
    const fullPower = ((FULL_SCALE * size) / 2) ** 2;
    for (let k = 0; k < size / 2; k++)
      levels[k] = 10 * Math.log10((real[k]! ** 2 + imaginary[k]! ** 2) / fullPower + 1e-20);
  }
}

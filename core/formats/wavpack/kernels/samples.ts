/** Moves samples between WAV's form and a block's values, and does what is done to all of a block's values alike. */

/** Takes one channel of `frames` samples. Each stride is the distance in bytes from one frame to the next. */
export function loadChannel(pcm: usize, pcmStride: u32, size: u32, values: usize, stride: u32, frames: u32): void {
  const end = values + frames * stride;
  const unused = 32 - 8 * size;
  if (size == 1) for (; values < end; values += stride, pcm += pcmStride) store<i32>(values, <i32>load<u8>(pcm) - 128);
  else
    for (; values < end; values += stride, pcm += pcmStride) store<i32>(values, (load<i32>(pcm) << unused) >> unused);
}

export function storeChannel(pcm: usize, pcmStride: u32, size: u32, values: usize, stride: u32, frames: u32): void {
  const end = values + frames * stride;
  if (size == 1) for (; values < end; values += stride, pcm += pcmStride) store<u8>(pcm, load<i32>(values) + 128);
  else if (size == 2) for (; values < end; values += stride, pcm += pcmStride) store<u16>(pcm, load<i32>(values));
  else if (size == 4) for (; values < end; values += stride, pcm += pcmStride) store<i32>(pcm, load<i32>(values));
  else {
    for (; values < end; values += stride, pcm += pcmStride) {
      store<u16>(pcm, load<u16>(values));
      store<u8>(pcm, load<u8>(values, 2), 2);
    }
  }
}

export function checksum(values: usize, count: u32): i32 {
  const end = values + count * 4;
  let sum = -1;
  for (; values + 4 < end; values += 8) sum = sum * 9 + (load<i32>(values) * 3 + load<i32>(values, 4));
  return values < end ? sum * 3 + load<i32>(values) : sum;
}

export function addValues(values: usize, others: usize, count: u32): void {
  for (let at: u32 = 0; at < count * 4; at += 4)
    store<i32>(values + at, load<i32>(values + at) + load<i32>(others + at));
}

/** Replaces each frame's left and right with their difference and their mean. */
export function toJointStereo(values: usize, count: u32): void {
  for (const end = values + count * 4; values < end; values += 8) {
    const right = load<i32>(values, 4);
    const difference = load<i32>(values) - right;
    store<i32>(values, difference);
    store<i32>(values, right + (difference >> 1), 4);
  }
}

export function fromJointStereo(values: usize, count: u32): void {
  for (const end = values + count * 4; values < end; values += 8) {
    const difference = load<i32>(values);
    const right = load<i32>(values, 4) - (difference >> 1);
    store<i32>(values, difference + right);
    store<i32>(values, right, 4);
  }
}

export function areSidesAlike(values: usize, count: u32): bool {
  for (const end = values + count * 4; values < end; values += 8)
    if (load<i32>(values) != load<i32>(values, 4)) return false;
  return true;
}

/** Returns the bits that are set in any value. It stops at the first odd one, since only the lowest bit matters. */
export function bitsInUse(values: usize, count: u32): i32 {
  let bits = 0;
  for (const end = values + count * 4; values < end && !(bits & 1); values += 4) bits |= load<i32>(values);
  return bits;
}

/** Returns the bits that are set in any value's magnitude. */
export function magnitudeBits(values: usize, count: u32): i32 {
  let bits = 0;
  for (const end = values + count * 4; values < end; values += 4) bits |= load<i32>(values) ^ (load<i32>(values) >> 31);
  return bits;
}

export function shiftDown(values: usize, count: u32, shift: i32): void {
  for (const end = values + count * 4; values < end; values += 4) store<i32>(values, load<i32>(values) >> shift);
}

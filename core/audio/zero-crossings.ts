/** Finds the places where a sound passes through zero, at which it can be cut or looped with the least click. */

export type Channels = readonly Int16Array[];

/** Returns the sum of the channels. The sound is silent outside its length. */
export function mixAt(channels: Channels, position: number): number {
  let sum = 0;
  for (const samples of channels) sum += samples[position] ?? 0;
  return sum;
}

/** A crossing at a position lies between that sample and the one before it. Digital silence counts as one too. */
export function isCrossing(channels: Channels, position: number, mustRise = false): boolean {
  const before = mixAt(channels, position - 1);
  const after = mixAt(channels, position);
  return (before <= 0 && after >= 0 && (before < 0 || after === 0)) || (!mustRise && before >= 0 && after <= 0);
}

/** Returns the crossing nearest a position, or the position itself if there is none within `reach` samples. */
export function nearestCrossing(channels: Channels, position: number, reach: number, mustRise = false): number {
  const { length } = channels[0]!;
  // Both ends of a sound are good places to cut, and a handle must be able to return to them.
  if (position <= 0 || position >= length) return position;
  for (let distance = 0; distance <= reach; distance++) {
    for (const at of [position - distance, position + distance])
      if (at > 0 && at < length && isCrossing(channels, at, mustRise)) return at;
  }
  return position;
}

/** Returns the first crossing before or after a position, or else that end of the sound. */
export function nextCrossing(channels: Channels, position: number, direction: 1 | -1, mustRise = false): number {
  const { length } = channels[0]!;
  for (let at = position + direction; at > 0 && at < length; at += direction)
    if (isCrossing(channels, at, mustRise)) return at;
  return direction > 0 ? length : 0;
}

import type { Description } from '../base/text/description';
import { counted, grouped } from '../base/text/wording';
import type { SoundProperties } from './sound';
import type { Tags } from './tags';

export function describeSound(sound: SoundProperties & { readonly length: number }, tags: Tags): Description {
  const { sampleRate, channelCount, length, encoding, loop, rootNote } = sound;
  return {
    data: {
      sampleRate,
      channels: channelCount,
      samples: length,
      seconds: length / sampleRate,
      encoding,
      loop: loop ? { start: loop.start, end: loop.end } : null,
      rootNote: rootNote ?? null,
      tags,
    },
    facts: [
      ['Audio', [`${grouped(sampleRate)} Hz`, counted(channelCount, 'channel'), encoding ?? []].flat().join(', ')],
      ['Length', `${(length / sampleRate).toFixed(2)} s, ${counted(length, 'sample')}`],
      ...(loop ? [['Loop', `samples ${grouped(loop.start)} to ${grouped(loop.end)}`] as const] : []),
      ...(rootNote === undefined ? [] : [['Root note', `MIDI note ${Number(rootNote.toFixed(2))}`] as const]),
      ...Object.entries(tags),
    ],
  };
}

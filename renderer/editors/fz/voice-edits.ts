/** Remembers, for as long as a dump is open, what each voice's audio was before its first fade or gain. */
import type { Shape } from '../../../core/audio/shape';
import { sameBytes } from '../../../core/base/binary/equal';
import type { Dump } from '../../../core/formats/fz/dump';
import { audioOf, shapeOfVoice, withVoiceShape } from '../../../core/formats/fz/shape';
import { toInt16Samples } from '../../playback/clip-player';
import { Originals } from '../../widgets/waveform/originals';

interface VoiceOrigin {
  /** This is the one channel as the waveform editor takes it. */
  readonly channels: readonly [Int16Array];
  readonly levels: Pick<Shape, 'fadeIn' | 'fadeOut' | 'gain'>;
}

const NO_LEVELS = { fadeIn: 0, fadeOut: 0, gain: 0 };

export class VoiceEdits {
  private readonly originals = new Originals<VoiceOrigin>();

  private originOf(dump: Dump, index: number): VoiceOrigin {
    const audio = audioOf(dump, index);
    const known = this.originals.recall(String(index), audio);
    if (known) return known;
    const origin = { channels: [toInt16Samples(audio)] as const, levels: NO_LEVELS };
    this.originals.remember(String(index), new Uint8Array(origin.channels[0].buffer), origin);
    return origin;
  }

  soundOf(dump: Dump, index: number, loopIndex: number): { channels: readonly Int16Array[]; shape: Shape } {
    const { channels, levels } = this.originOf(dump, index);
    return { channels, shape: { ...shapeOfVoice(dump, index, loopIndex), ...levels } };
  }

  /** Returns the same dump if the shape changes none of its bytes. */
  reshape(dump: Dump, index: number, loopIndex: number, shape: Shape): Dump {
    const { channels } = this.originOf(dump, index);
    const edited = withVoiceShape(dump, index, loopIndex, channels[0], shape);
    const { fadeIn, fadeOut, gain } = shape;
    this.originals.remember(String(index), audioOf(edited, index), { channels, levels: { fadeIn, fadeOut, gain } });
    return edited.wave === dump.wave && sameBytes(edited.tables, dump.tables) ? dump : edited;
  }
}

const editsByDocument = new WeakMap<object, VoiceEdits>();

export function voiceEditsOf(content: object): VoiceEdits {
  if (!editsByDocument.has(content)) editsByDocument.set(content, new VoiceEdits());
  return editsByDocument.get(content)!;
}

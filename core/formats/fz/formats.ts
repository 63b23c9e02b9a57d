import type { Description } from '../../base/text/description';
import { refuseErrors } from '../../base/problems/problem';
import { counted, grouped } from '../../base/text/wording';
import { holdsSound, type Converted, type Format } from '../../contracts/format';
import { SONG_OPTIONS } from '../../contracts/shared-options';
import { noteName } from '../../midi/messages';
import { readBank } from './bank';
import type { BuiltDump } from './build';
import { checkDump } from './check';
import { banksOf, DumpKind, kindOf, readDump, voicesOf, writeDump, type Dump } from './dump';
import { dumpFrom, FAMILY, isDiskFormat, isFzFormat } from './from-source';
import { soundOf } from './sounds';
import { readVoice } from './voice';

const BASE_FIELDS = ['name', 'waveStart', 'waveEnd', 'lowKey', 'highKey', 'rootKey', 'sampleRate'] as const;

function describeDump(dump: Dump): Description {
  const banks = banksOf(dump).map(readBank);
  const voices = voicesOf(dump).map(readVoice);
  return {
    data: {
      hasHeader: dump.hasHeader,
      waveBlocks: dump.waveBlocks,
      banks,
      voices: voices.map((voice) => Object.fromEntries(BASE_FIELDS.map((field) => [field, voice[field] ?? null]))),
    },
    facts: [
      ['Audio', `${grouped(dump.waveBlocks)} KiB`],
      ...banks.map(({ name, areas }, at) => [`Bank ${at + 1}`, `${name}: ${counted(areas.length, 'area')}`] as const),
      ...voices.map(({ name, waveStart, waveEnd, sampleRate = 0, rootKey }, at) => {
        const audio = `${counted(waveEnd - waveStart, 'sample')} at ${grouped(sampleRate)} Hz`;
        return [`Voice ${at + 1}`, `${name}: ${audio}, root ${noteName(rootKey)}`] as const;
      }),
    ],
  };
}

/** The dump is checked after it has been read back from its bytes, as the sampler will read it. */
export function writeBuilt({ dump, findings }: BuiltDump): Converted {
  const bytes = writeDump(dump);
  return { bytes, findings: [...findings, ...refuseErrors(checkDump(readDump(bytes)))] };
}

function dumpFormat<Id extends string>(id: Id, title: string, kind: number): Format<Id> {
  const isFull = kind === DumpKind.Full;
  return {
    id,
    title: `Casio FZ ${title}`,
    extensions: [`.${id}`],
    association: { mimeType: `audio/x-casio-${id}` },
    family: FAMILY,
    hasSongs: true,
    detect(bytes) {
      const found = kindOf(bytes) ?? -1;
      // The kinds after a bank, such as an effect dump, have no extension of their own.
      return found === kind || (isFull && found > DumpKind.Bank);
    },
    describe: ({ bytes }) => describeDump(readDump(bytes)),
    verify: ({ bytes }) => checkDump(readDump(bytes)),
    readSound: ({ bytes }, { song = 1 }) => soundOf(readDump(bytes), song - 1),
    writer: {
      accepts: isFull ? (input) => input.id === id || isDiskFormat(input) : holdsSound,
      sources: isFull ? 'a full dump' : undefined,
      options: { rate: SONG_OPTIONS.rate },
      optionsUnfitFor: (input) => (isFzFormat(input) ? ['rate'] : []),
      convert: async (source, options) => writeBuilt(await dumpFrom(source, kind, options)),
    },
  };
}

export const FZ_VOICE = dumpFormat('fzv', 'voice', DumpKind.Voice);
export const FZ_BANK = dumpFormat('fzb', 'bank', DumpKind.Bank);
export const FZ_DUMP = dumpFormat('fzf', 'dump', DumpKind.Full);
export const FZ_FORMATS = [FZ_VOICE, FZ_BANK, FZ_DUMP];

/**
 * The D-Two's document does not say whether its checksum adds bytes or words, nor whether a rhythm has one. So the data
 * of a dump is its words, and then one byte for the kind of checksum that it came with. It is sent back with that kind.
 */
import { withoutNames } from '../../base/binary/field-displays';
import { fullNameOf, initialData, range, SWITCH, type Field } from '../../base/binary/fields';
import { hex } from '../../base/text/wording';
import { Status, type Message } from '../../midi/messages';
import { consecutive, lazy, page, splitIntoPieces, pagePerBlock, blocksInSection } from '../blocks';
import { sumOf } from '../../base/sum';
import type { Block, Device, DeviceMap, ParsedMessage } from '../device';
import { SimulatedMemory } from '../simulated-memory';
import { controller } from '../standard-blocks';
import {
  algorithmFields,
  FIRST_TAP,
  RHYTHM_BASE,
  RHYTHM_FIELDS,
  SWITCHES,
  SYSTEM,
  wordField,
} from './d-two-parameters';
import { askForBlock, DEVICE_ID, Framing, WORD, wordAt, words } from './frame';

const FRAMING = new Framing(0x45);
const Type = { Preset: 0x20, Rhythm: 0x21, Parameter: 0x22, AskPreset: 0x45, AskRhythm: 0x46, AskParameter: 0x47 };
const Checksum = { OfBytes: 0, OfWords: 1, None: 2 };
const PRESET_SIZE = 148;
const RHYTHM_SIZE = 44;
const FIRST_VALUE = 22;
const LAST_FACTORY = 50;
const LAST_USER = 150;
const ALGORITHM = 0;
const SYSTEM_SIDE = 1;
const SYSEX_ID = 14;
const FIRST_SWITCH = 22;
/** These system parameters are changed while playing, so they do not count as the unit's setup. */
const LIVE = [5, 6, 7, 8, 9, 19, 20, 23];

function checksum(bytes: Uint8Array, kind: number): number[] {
  const sum = sumOf(kind === Checksum.OfBytes ? bytes : splitIntoPieces(bytes, 2).map((word) => wordAt(word, 0)));
  return kind === Checksum.None ? [] : words(-sum & 0x3fff);
}

const withChecksum = (data: Uint8Array): number[] => [
  ...data.subarray(0, -1),
  ...checksum(data.subarray(0, -1), data.at(-1)!),
];

function checkAndStripChecksum(
  body: Uint8Array,
  size: number,
  kinds: readonly number[],
): Pick<ParsedMessage, 'data' | 'fault'> {
  const bytes = body.subarray(0, size);
  const kind = kinds.find(
    (each) => bytes.length === size && checksum(bytes, each).join() === body.subarray(size).join(),
  );
  if (kind !== undefined) return { data: Uint8Array.of(...bytes, kind) };
  return { fault: body.length === size + 2 ? 'its checksum is wrong' : 'its length is wrong' };
}

class DTwo {
  private readonly parameters = new Map<string, Block>();
  private readonly presetFields = [
    { ...wordField('Algorithm switches', FIRST_VALUE - 1, withoutNames(range(0, 127))), section: 'Delay' },
    ...algorithmFields(FIRST_VALUE),
  ];
  private readonly blankPreset = initialData(this.presetFields, PRESET_SIZE + 1);
  readonly presets = consecutive(LAST_USER + 1).map((number) => this.preset(number));
  readonly rhythm = this.block('Rhythm', Type.AskRhythm, [], {
    fields: RHYTHM_FIELDS,
    initial: initialData(RHYTHM_FIELDS, RHYTHM_SIZE + 1).fill(Checksum.None, -1),
    isInBackup: true,
    lacksChecksum: true,
    encode: (data, { unit }) => [FRAMING.write(unit, Type.Rhythm, withChecksum(data))],
  });

  private block(
    title: string,
    type: number,
    requestBody: Message,
    rest: Partial<Block> & Pick<Block, 'fields' | 'initial' | 'encode'>,
  ): Block {
    const fetch: Block['fetch'] = (session) =>
      askForBlock(session, FRAMING.write(session.link.unit, type, requestBody), title, (message) => this.read(message));
    return { title, keeps: 'live', gap: 50, fetch, ...rest };
  }

  private storageOfPreset(number: number): Block['keeps'] {
    if (number === 0) return 'live';
    return number > LAST_FACTORY ? 'memory' : 'fixed';
  }

  /**
   * Makes a preset's block. The dump repeats the preset's number, which is left out of the data, so that a preset is
   * the same wherever it is stored.
   */
  private preset(number: number): Block {
    const isUser = number > LAST_FACTORY;
    const title = number === 0 ? 'Edit buffer' : `${isUser ? 'User' : 'Factory'} preset ${number}`;
    return this.block(title, Type.AskPreset, words(number), {
      keeps: this.storageOfPreset(number),
      kind: 'D-Two preset',
      isInBackup: isUser,
      changesOthers: number === 0,
      gap: 500,
      fields: this.presetFields,
      initial: this.blankPreset,
      name: { offset: 2, length: 20, coding: WORD },
      encode: (data, { unit }) => [
        FRAMING.write(unit, Type.Preset, [
          ...words(number),
          ...withChecksum(Uint8Array.of(...words(number), ...data.subarray(2))),
        ]),
      ],
      matches: (sent, held) => sent.subarray(0, -1).join() === held.subarray(0, -1).join(),
    });
  }

  parameter(side: number, id: number, field: Field, keeps: Block['keeps']): Block {
    const fields = [{ ...field, offset: 0 }];
    const block = this.block(
      side === ALGORITHM ? fullNameOf(field) : `System, ${field.name}`,
      Type.AskParameter,
      [side, id],
      {
        keeps,
        fields,
        initial: initialData(fields, 2),
        lacksChecksum: true,
        isInBackup: side === SYSTEM_SIDE && keeps === 'memory',
        encode: (data, { unit }) => [FRAMING.write(unit, Type.Parameter, [side, id, ...data])],
      },
    );
    this.parameters.set(`${side},${id}`, block);
    return block;
  }

  read(message: Message): ParsedMessage | undefined {
    const frame = FRAMING.read(message);
    if (!frame) return undefined;
    const { unit, type, body } = frame;
    const preset = this.presets[wordAt(body, 0)];
    const parameter = this.parameters.get(body.subarray(0, 2).join());
    const parsedData = (block: Block | undefined, found: Pick<ParsedMessage, 'data' | 'fault'>): ParsedMessage => {
      const text = block?.title ?? 'A preset or parameter that is not in the map';
      return found.data && block ? { text, block, data: found.data, link: { unit } } : { text, fault: found.fault };
    };
    const parsedRequest = (asks: Block | undefined, size: number): ParsedMessage => ({
      text: `Request for: ${asks?.title ?? 'something that is not in the map'}`,
      ...(body.length === size ? { asks, link: { unit }, isHarmless: true } : { fault: 'its length is wrong' }),
    });
    switch (type) {
      case Type.Preset: {
        const found = checkAndStripChecksum(body.subarray(2), PRESET_SIZE, [Checksum.OfBytes, Checksum.OfWords]);
        found.data?.fill(0, 0, 2);
        return parsedData(preset, found);
      }
      case Type.Rhythm:
        return parsedData(this.rhythm, checkAndStripChecksum(body, RHYTHM_SIZE, Object.values(Checksum)));
      case Type.Parameter:
        return parsedData(parameter, body.length === 4 ? { data: body.slice(2) } : { fault: 'its length is wrong' });
      case Type.AskPreset:
      case Type.AskParameter:
        return parsedRequest(type === Type.AskPreset ? preset : parameter, 2);
      default:
        return type === Type.AskRhythm
          ? parsedRequest(this.rhythm, 0)
          : { text: `A message of type ${hex(type, 2)}, which is not documented` };
    }
  }
}

function storageOfSystemParameter(id: number): Block['keeps'] {
  // Changing the id would cut the unit off.
  if (id === SYSEX_ID) return 'fixed';
  return LIVE.includes(id) ? 'live' : 'memory';
}

/** The algorithm's parameters are the values of the edit buffer, so a simulator changes each with the other. */
function keepInStep(memory: SimulatedMemory, buffer: Block, parameters: readonly Block[], changed: Block): void {
  if (changed !== buffer && !parameters.includes(changed)) return;
  const preset = memory.get(buffer).slice();
  for (const parameter of parameters) {
    const { offset, coding } = buffer.fields.find((each) => fullNameOf(each) === parameter.title)!;
    if (changed === buffer) memory.set(parameter, preset.slice(offset, offset + coding.size));
    else preset.set(memory.get(parameter), offset);
  }
  memory.set(buffer, preset);
}

function buildMap(): DeviceMap {
  const unit = new DTwo();
  const system = SYSTEM.map(([name, scale], id) =>
    unit.parameter(SYSTEM_SIDE, id, wordField(name, 0, scale), storageOfSystemParameter(id)),
  );
  // The scale base may be set only together with its rhythm.
  const algorithm = algorithmFields(0).map((field) =>
    unit.parameter(ALGORITHM, field.offset / 2, field, field.offset / 2 === RHYTHM_BASE ? 'fixed' : 'live'),
  );
  const isTap = (_: Block, at: number): boolean => at >= FIRST_TAP - 1;
  const switches = SWITCHES.map((name, at) => ({
    ...controller(FIRST_SWITCH + at, name, SWITCH),
    title: `${name} switch`,
  }));
  return {
    pages: [
      {
        patch: unit.presets[0],
        ...page('Effect', [
          ...blocksInSection(
            'Levels',
            system.filter(({ keeps }) => keeps === 'live'),
          ),
          ...blocksInSection('Switches', switches),
          ...algorithm.filter((block, at) => !isTap(block, at)),
        ]),
      },
      page('Rhythm', [unit.rhythm]),
      page('Taps one by one', algorithm.filter(isTap)),
      page(
        'Setup',
        system.filter(({ keeps }) => keeps !== 'live'),
      ),
      ...pagePerBlock('Edit buffer', unit.presets.slice(0, 1)),
      ...pagePerBlock('User presets', unit.presets.slice(LAST_FACTORY + 1)),
      ...pagePerBlock('Factory presets', unit.presets.slice(1, LAST_FACTORY + 1)),
    ],
    read: (messages, at) => unit.read(messages[at]!),
    simulate() {
      const memory = new SimulatedMemory({ channel: 0, unit: DEVICE_ID.initial });
      return {
        answer(message) {
          const parsed = unit.read(message);
          const replies = memory.answer(parsed);
          if (parsed?.block) keepInStep(memory, unit.presets[0]!, algorithm, parsed.block);
          return replies;
        },
      };
    },
  };
}

export const D_TWO: Device = {
  id: 'd-two',
  maker: 'TC Electronic',
  title: 'D-Two',
  grade: 'its document',
  unit: DEVICE_ID,
  // A song's controllers would edit the effect, so none are passed on.
  profile: { plays: 'nothing', controllers: [], statuses: [Status.Clock] },
  probe: FRAMING.probe(Type.AskParameter, [SYSTEM_SIDE, SYSEX_ID], [Type.Parameter]),
  map: lazy(buildMap),
};

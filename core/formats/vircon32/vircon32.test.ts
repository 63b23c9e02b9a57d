import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assemble } from '../../../build/vircon32-assembler';
import { Diagnostics } from '../../base/problems/diagnostics';
import { joinBytes } from '../../base/binary/join';
import { inMemory } from '../../base/files/ranged';
import { encodeText } from '../../base/text/encoding';
import { verifyFile } from '../registry';
import { blankAsset, shapeOf } from './assets';
import { blankCard, formatWord, NOTATIONS, parseWord, readCard, signatureOf, withSignature } from './card';
import { readDefinition } from './definition';
import { appendEntries, moveElement, removeElement, setAttribute } from './definition-edits';
import { writeIds } from './ids';
import { findBrokenLimits } from './limits';
import { ofKind, parseVersion, surveyRom, writeHeader } from './rom';
import { findLosses, unpackRom } from './unpack';

const SHAPES = [shapeOf('program', 2), shapeOf('texture', 3, 2), shapeOf('sound', 5)];
const romOf = (label = {}, shapes = SHAPES) =>
  joinBytes([
    writeHeader({ type: 'cartridge', title: encodeText('A'), version: [1, 0], ...label }, shapes),
    ...shapes.map(blankAsset),
  ]);
function parseDefinition(text) {
  const diagnostics = new Diagnostics();
  const definition = readDefinition('a.xml', typeof text === 'string' ? encodeText(text) : text, diagnostics);
  return { ...definition, said: diagnostics.all.map(({ line, message }) => `${line}: ${message}`) };
}

const definitionTitled = (title, before = '') =>
  `${before}<rom-definition version="1.0"><rom type="BIOS" title="${title}" version="1.0"/><binary path="a"/><textures/><sounds/></rom-definition>`;

describe('verifying', () => {
  const romWithWord = (offset, value, rom = romOf()) => {
    new DataView(rom.buffer).setUint32(offset, value, true);
    return rom;
  };

  it.each([
    [romWithWord(8, 0), 'for Vircon 0.0'],
    [romWithWord(12, 1), 'for Vircon 1.1'],
    [romOf().fill(65, 16, 80), 'does not end in a zero'],
    [romWithWord(0x58, 257), '257 textures'],
    [romWithWord(0x5c, 1025), '1,025 sounds'],
    [romWithWord(0x58, 0), '40 bytes that belong to nothing'],
    [romWithWord(0x58, 2), 'no V32-VTEX header'],
    [romWithWord(0x60, 132), 'must start at 128'],
    [romWithWord(0x68, 0), 'must start at 148'],
    [romWithWord(136, 0), '0 words'],
    [romWithWord(136, 2 ** 27 + 1), '1 to 134,217,728'],
    [romWithWord(156, 1025), '1025 × 2'],
    [romWithWord(160, 0), '3 × 0'],
    [romWithWord(196, 6), 'past the end of its section'],
    [romWithWord(196, 2 ** 28 + 1), '1 to 268,435,456'],
    [romOf().subarray(0, -1), 'ends inside its sound section'],
    [romOf().subarray(0, 100), 'ends inside the header'],
    [joinBytes([romOf(), new Uint8Array(4)]), 'goes on for 4 bytes'],
    [romOf({ type: 'bios' }, SHAPES.slice(0, 2)), 'a BIOS has exactly 1'],
    [blankAsset(SHAPES[1]).subarray(0, -4), 'should have 40 bytes'],
    [joinBytes([blankAsset(SHAPES[0]), new Uint8Array(1)]), 'should have 20 bytes'],
    [blankAsset(SHAPES[2]).subarray(0, -4), 'should have 32 bytes'],
    [blankCard().subarray(0, -1), '1,048,584 bytes'],
  ])('finds fault %#', async (bytes, words) => {
    expect(await verifyFile({ bytes })).toMatchObject([{ severity: 'error', problem: expect.stringContaining(words) }]);
  });

  it('draws each limit at the right place', () => {
    const breaches = (type, words, ...samples) =>
      findBrokenLimits(type, [
        { kind: 'program', count: words },
        SHAPES[1],
        ...samples.map((count) => ({ kind: 'sound', count })),
      ]).length;
    expect(breaches('bios', 2 ** 20, 2 ** 20)).toBe(0);
    expect(breaches('bios', 2 ** 20 + 1, 2 ** 20 + 1)).toBe(2);
    expect(breaches('cartridge', 2 ** 27, 2 ** 27, 2 ** 27)).toBe(0);
    expect(breaches('cartridge', 1, 2 ** 28, 1)).toBe(1);
  });
});

describe('definitions', () => {
  it('reads versions as packrom does', () => {
    expect(['1.05', '1.10', '1.2.3'].map(parseVersion)).toEqual([
      [1, 5],
      [1, 10],
      [1, 2],
    ]);
    expect(['1', '1.', '.1', '1..2', 'v1.0', '4294967296.0'].filter(parseVersion)).toEqual([]);
  });

  it("takes what packrom's parser takes", () => {
    const { label, said } = parseDefinition(
      definitionTitled('Tom & <Jerry>\t&#233;&nbsp;🎮', `\n<?xml version="1.0"?><!-- ---- 🎮 it's ---- -->`),
    );
    expect(said).toEqual([]);
    expect(label.title).toEqual(encodeText('Tom & <Jerry>\té&nbsp;🎮'));
    expect([
      ...parseDefinition(new Uint8Array(Buffer.from(definitionTitled('é&#233;'), 'latin1'))).label.title,
    ]).toEqual([0xe9, 0xc3, 0xa9]);
    expect(
      parseDefinition(new Uint8Array(Buffer.from(`\ufeff${definitionTitled('é')}`, 'utf16le'))).label.title,
    ).toEqual(encodeText('é'));
    expect(parseDefinition('<a>\n🎮<b></a>').said).toEqual(['2: this is not well-formed XML']);
    expect(parseDefinition('<a>'.repeat(100_000)).said).toEqual(['1: this is not well-formed XML']);
  });

  it('keeps any title through unpacking', async () => {
    const bytes = fc.uint8Array({ min: 1, maxLength: 63, size: 'max' });
    const text = fc.string({ unit: 'binary', maxLength: 15 }).map((each) => encodeText(each.replaceAll('\0', '"')));
    await fc.assert(
      fc.asyncProperty(fc.oneof(bytes, text), async (title) => {
        const file = inMemory(romOf({ title }));
        const { value } = await unpackRom(file, surveyRom(file), { name: 'é&日' }).next();
        const { label, entries, said } = parseDefinition(value.bytes);
        expect(said).toEqual([]);
        expect(label.title).toEqual(title);
        expect(entries[0].path.text).toBe('é&日.vbin');
      }),
    );
  });

  it('says when a header cannot be made again, and keeps it when editing', () => {
    const rom = surveyRom(inMemory(romOf().with(0x7f, 1).with(0x40, 1)));
    expect(findLosses(rom).length).toBe(1);
    expect(findLosses(surveyRom(inMemory(romOf()))).length).toBe(0);
    expect(writeHeader(rom, rom.parts, rom.header)).toEqual(rom.header);
  });

  it('edits leave comments and layout alone', () => {
    const wrap = (inner) =>
      `<rom-definition>\r\n\t<textures>${inner}\r\n\t</textures>\r\n\t<sounds/>\r\n</rom-definition>`;
    const line = (name) => `\r\n\t\t<texture path="${name}" />`;
    const { entries, sections } = parseDefinition(wrap(`<!-- art -->${line('a')}${line('b')}${line('c')}`));
    const elements = ofKind(entries, 'texture').map(({ element }) => element);
    const edited = [
      moveElement(elements, 2, 0),
      removeElement(elements[1]),
      setAttribute(elements[0], 'path', '"'),
      appendEntries(sections.texture, 'texture', ['d']),
    ];
    const lists = [
      ['c', 'a', 'b'],
      ['a', 'c'],
      ['&quot;', 'b', 'c'],
      ['a', 'b', 'c', 'd'],
    ];
    expect(edited).toEqual(lists.map((names) => wrap(`<!-- art -->${names.map(line).join('')}`)));
    expect(appendEntries(sections.sound, 'sound', ['s'])).toContain(
      '<sounds>\r\n\t\t<sound path="s" />\r\n\t</sounds>',
    );
  });

  it('names ids apart, with loops', () => {
    const textures = ['obj\\Texture-Main.vtex', 'b/main.png', 'été 2.png', '日.png'].map(
      (path) => `<texture path="${path}"/>`,
    );
    const { entries } = parseDefinition(
      `<rom-definition><textures>${textures.join('')}</textures><sounds><sound name="boss" path="a"/></sounds></rom-definition>`,
    );
    expect(
      writeIds(entries, [{}, {}, {}, {}, { loop: { start: 5, end: 9 } }], 'assembly').match(/(?<=%define ).*/g),
    ).toEqual([
      'TextureMain 0',
      'TextureMain_1 1',
      'TextureEte2 2',
      'Texture_3 3',
      'SoundBoss 0',
      'SoundBossLoopStart 5',
      'SoundBossLoopEnd 8',
    ]);
  });
});

describe('memory cards', () => {
  it('shows any word in a way that reads back', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 2 ** 32 - 1 }), fc.constantFrom(...NOTATIONS), (word, notation) => {
        fc.pre(notation !== 'Float' || (word & 0x7f800000) !== 0x7f800000);
        expect(parseWord(formatWord(word, notation), notation)).toBe(word);
      }),
    );
    expect(formatWord(parseWord('0,1', 'Float'), 'Hex')).toBe('3DCCCCCD');
    expect(() => parseWord('4294967296', 'Integer')).toThrow('32 bits');
    expect(signatureOf(readCard(withSignature(blankCard(), 'Café €')))).toBe('Café €');
  });
});

it.each(['examples/cartridge/program', 'templates/cartridge/starter'])('keeps %s in step with its source', (stem) => {
  const read = (extension) => readFileSync(`resources/${stem}.${extension}`);
  expect(assemble(read('asm').toString())).toEqual(new Uint8Array(read('vbin')));
});

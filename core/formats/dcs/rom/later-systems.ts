/** Recognises the sound ROMs of the boards that followed DCS. Their names and sizes are those of MAME's sets. */
import { crc32, type NamedFile } from '../../../base/archives/zip';
import type { Problem } from '../../../base/problems/problem';
import { CHIP_SIZES } from './catalog';

interface LaterSystem {
  readonly title: string;
  readonly fileName: RegExp;
  readonly crcs: readonly number[];
}

const LATER_SYSTEMS: readonly LaterSystem[] = [
  {
    title: 'a Pinball 2000 set, whose sound is DCS2',
    fileName: /(^|[/_.-])u(109|110)\b|(^|\/)28f800|(^|\/)(pin2000|rfm|swe1|swep1)[_.-]/i,
    crcs: [0xa57c55ad, 0x385f1255, 0x5fc1fd2c, 0xcc08936b],
  },
  {
    title: 'the set of a game with DCS2 sound',
    fileName: /\.u95$|(^|\/)(vegassio\.bin|(exotica|invasion\d?|the_grid)\.u2)$/i,
    crcs: [0xbec7d3ae, 0xc589458c, 0xd1470e23, 0xd2d54acf, 0x59d2e1d6, 0xe6a39ee9],
  },
];

const REMEDY = 'Romsmith takes the sets of the DCS boards of 1993 to 1998. DCS2 is a later board, with another format.';

/** Says why files in which no catalog was found are not a DCS set. */
export function explainMissingCatalog(files: readonly NamedFile[]): Problem {
  const crcs = new Set(files.map(({ bytes }) => crc32(bytes)));
  const system = LATER_SYSTEMS.find(
    (each) => files.some(({ name }) => each.fileName.test(name)) || each.crcs.some((crc) => crcs.has(crc)),
  );
  if (system) return { code: 'unsupported', problem: `this is ${system.title}`, remedy: REMEDY };
  const isTooLarge = ({ bytes: { length } }: NamedFile): boolean =>
    length > CHIP_SIZES['2M']! && (length & (length - 1)) === 0;
  const hint = files.some(isTooLarge)
    ? ` Chips as large as these may be from a DCS2 or Pinball 2000 game. ${REMEDY}`
    : '';
  return {
    code: 'wrong-format',
    problem: 'none of its files is a DCS sound chip U2, which holds the catalog',
    remedy: `Use the zip or folder of a DCS game with all of its sound ROMs. A clone's zip often lacks them.${hint}`,
  };
}

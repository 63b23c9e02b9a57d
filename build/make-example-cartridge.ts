// Makes the example's picture, and assembles its program and the starter: npx jiti build/make-example-cartridge.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { blankAsset, bodyOf, shapeOf } from '../core/formats/vircon32/assets';
import { pngFromTexture } from '../core/formats/vircon32/png';
import { assemble } from './vircon32-assembler';

const FOLDER = 'resources/examples/cartridge';
const STARTER = 'resources/templates/cartridge/starter';
const SIDE = 192;

/** Returns the colour of a pixel in a picture of an EPROM, seen from above. */
function colourAt(x: number, y: number): readonly number[] {
  const across = Math.abs(x - 95.5);
  const down = Math.abs(y - 95.5);
  if (across < 11 && down < 11) return (x >> 1) % 3 && (y >> 1) % 3 ? [245, 163, 58, 255] : [156, 79, 0, 255];
  if (Math.hypot(across, down) < 25) return [108, 182, 255, 255];
  if (Math.hypot(x - 4, down) < 12) return [0, 0, 0, 0];
  if (across < 92 && down < 44) return [84 - (y >> 2), 88 - (y >> 2), 104 - (y >> 2), 255];
  return across < 84 && down < 60 && (x + 3) % 12 > 5 ? [214, 218, 226, 255] : [0, 0, 0, 0];
}

const texture = blankAsset(shapeOf('texture', SIDE, SIDE));
for (let at = 0; at < SIDE * SIDE; at++)
  bodyOf('texture', texture).set(colourAt(at % SIDE, Math.floor(at / SIDE)), at * 4);
writeFileSync(`${FOLDER}/chip.png`, await pngFromTexture(texture));
writeFileSync(`${FOLDER}/program.vbin`, assemble(readFileSync(`${FOLDER}/program.asm`, 'utf8')));
writeFileSync(`${STARTER}.vbin`, assemble(readFileSync(`${STARTER}.asm`, 'utf8')));

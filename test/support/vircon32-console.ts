/**
 * As much of a Vircon32 console as the example and the starter use. It shares no code or table with the packer or the
 * assembler: the names below are in the order of the emulator's own enumerations, and so give the numbers.
 */
const OPCODES = (
  'HLT WAIT JMP CALL RET JT JF IEQ INE IGT IGE ILT ILE FEQ FNE FGT FGE FLT FLE MOV LEA PUSH POP IN OUT ' +
  'MOVS SETS CMPS CIF CFI CIB CFB NOT AND OR XOR BNOT SHL IADD ISUB IMUL IDIV IMOD'
).split(' ');
const GAMEPAD_PORTS = 'Selected Connected Left Right Up Down Start A B';
const ARITHMETIC = {
  IEQ: (a, b) => Number(a === b),
  OR: (a, b) => a | b,
  IADD: (a, b) => a + b,
  ISUB: (a, b) => a - b,
  IDIV: (a, b) => a / (b || unsupported('division by zero')),
  IMOD: (a, b) => a % (b || unsupported('division by zero')),
};
const GPU_PORTS =
  'Command RemainingPixels ClearColor MultiplyColor ActiveBlending SelectedTexture SelectedRegion DrawingPointX ' +
  'DrawingPointY DrawingScaleX DrawingScaleY DrawingAngle MinX MinY MaxX MaxY HotspotX HotspotY';
const SPU_PORTS =
  'Command GlobalVolume SelectedSound SelectedChannel SoundLength SoundPlayWithLoop SoundLoopStart SoundLoopEnd ' +
  'ChannelState ChannelAssignedSound';
const WIDTH = 640;
const HEIGHT = 360;
const SAMPLES_A_FRAME = 735;
const CYCLES_A_FRAME = 250_000;
const CARTRIDGE_START = 0x20000000;

function unsupported(what) {
  throw new Error(`This console has no ${what}.`);
}

function load(rom) {
  const words = new Uint32Array(rom.slice().buffer);
  const list = (countAt, offsetAt, headerWords, sizeOf) => {
    let at = words[offsetAt / 4] / 4;
    return Array.from({ length: countAt ? words[countAt / 4] : 1 }, () => {
      const width = words[at + 2];
      const start = at + headerWords;
      at = start + sizeOf(width, words[at + 3]);
      return { width, body: words.subarray(start, at), regions: {} };
    });
  };
  return {
    program: list(0, 0x60, 3, (count) => count)[0].body,
    textures: list(0x58, 0x68, 4, (width, height) => width * height),
    sounds: list(0x5c, 0x70, 3, (count) => count),
  };
}

/** `lines` gets what is printed with the BIOS's font since the screen was cleared, by its height on the screen. */
function graphicsChip(textures, screen, lines) {
  const ports = { SelectedTexture: -1, SelectedRegion: 0 };
  const region = () => (textures[ports.SelectedTexture].regions[ports.SelectedRegion] ??= {});
  function draw(scale) {
    const { DrawingPointX, DrawingPointY, SelectedTexture, SelectedRegion } = ports;
    if (SelectedTexture === -1) {
      lines.set(DrawingPointY, (lines.get(DrawingPointY) ?? '') + String.fromCharCode(SelectedRegion));
      return;
    }
    const { MinX, MinY, MaxX, MaxY, HotspotX, HotspotY } = region();
    const { width, body } = textures[SelectedTexture];
    for (let row = 0; row < HEIGHT; row++)
      for (let column = 0; column < WIDTH; column++) {
        const x = Math.floor((column - DrawingPointX) / scale) + HotspotX;
        const y = Math.floor((row - DrawingPointY) / scale) + HotspotY;
        const isInside = x >= MinX && x <= MaxX && x < width && y >= MinY && y <= MaxY;
        const pixel = isInside ? (body[y * width + x] ?? 0) : 0;
        if (pixel >>> 24 === 255) screen[row * WIDTH + column] = pixel;
        else if (pixel >>> 24 !== 0) unsupported('blending');
      }
  }
  function clear() {
    screen.fill(ports.ClearColor);
    lines.clear();
  }
  return (port, value, isShown) => {
    if (/^(Min|Max|Hotspot)/.test(port)) region()[port] = value;
    else if (/^(ClearColor|Selected|Drawing[PS])/.test(port)) ports[port] = value;
    else if (port === 'MultiplyColor' && value === -1) return;
    else if (port !== 'Command' || value < 0x10 || value > 0x12) unsupported(`GPU ${port} ${value}`);
    else if (isShown && value === 0x10) clear();
    else if (isShown) draw(value === 0x11 ? 1 : new Float32Array(Int32Array.of(ports.DrawingScaleX).buffer)[0]);
  };
}

function soundChip(sounds) {
  // The worst that a BIOS can leave: its own sound, -1, still playing.
  const channels = [{ sound: -1, position: 0, isPlaying: true }];
  const ports = { SelectedSound: -1, SelectedChannel: 0 };
  function write(port, value) {
    const channel = channels[ports.SelectedChannel];
    if (port.startsWith('Selected')) ports[port] = value;
    else if (port === 'SoundPlayWithLoop') sounds[ports.SelectedSound].loops = value !== 0;
    // A channel takes a sound only while it is stopped.
    else if (port === 'ChannelAssignedSound') channel.sound = channel.isPlaying ? channel.sound : value;
    else if (port === 'Command' && value === 0x30)
      Object.assign(channel, { isPlaying: true, position: 0, loops: sounds[channel.sound]?.loops });
    else if (port === 'Command' && value === 0x35) channel.isPlaying = false;
    else unsupported(`SPU ${port} ${value}`);
  }
  function nextSample() {
    const [channel] = channels;
    const body = channel.isPlaying && sounds[channel.sound]?.body;
    if (!body) return 0;
    const sample = body[channel.position++];
    if (channel.position === body.length) Object.assign(channel, { position: 0, isPlaying: channel.loops });
    return sample;
  }
  return { write, nextSample };
}

/** Returns a function that runs the program up to its next WAIT. */
function processor(program, input, output) {
  const registers = new Int32Array(16);
  const stack = [];
  let address = CARTRIDGE_START;
  const read = (at) => (program[at - CARTRIDGE_START] ?? unsupported(`memory at ${at}`)) | 0;
  return () => {
    for (let cycle = 0; cycle < CYCLES_A_FRAME; cycle++) {
      const word = read(address++);
      const opcode = OPCODES[word >>> 26];
      const immediate = word & (1 << 25) ? read(address++) : undefined;
      const first = (word >> 21) & 15;
      const operand = immediate ?? registers[(word >> 17) & 15];
      const mode = (word >> 14) & 7;
      const chip = (word & 0x3fff) >> 8;
      if (opcode === 'WAIT') return;
      if (opcode === 'CALL') stack.push(address);
      if (opcode === 'JMP' || opcode === 'CALL') address = immediate;
      else if (opcode === 'RET') address = stack.pop();
      else if (opcode === 'JT') address = registers[first] ? operand : address;
      else if (opcode === 'JF') address = registers[first] ? address : operand;
      else if (opcode === 'PUSH') stack.push(registers[first]);
      else if (opcode === 'POP') registers[first] = stack.pop();
      else if (opcode === 'MOV' && mode <= 1) registers[first] = operand;
      else if (opcode === 'MOV' && mode === 3) registers[first] = read(operand);
      else if (opcode in ARITHMETIC) registers[first] = ARITHMETIC[opcode](registers[first], operand);
      else if (opcode === 'IN') registers[first] = input(chip, word & 0xff);
      else if (opcode === 'OUT') output(chip, word & 0xff, operand);
      else unsupported(`instruction ${word.toString(16)}`);
    }
  };
}

/**
 * Returns the last frame's screen as RGBA words and its lines of text, and what channel 0 played as words of left and
 * right. `presses` names the control that goes down in each frame.
 */
export function runCartridge(rom, frames, presses = []) {
  const { program, textures, sounds } = load(rom);
  const screen = new Uint32Array(WIDTH * HEIGHT);
  const heard = new Uint32Array(frames * SAMPLES_A_FRAME);
  const lines = new Map();
  const gpu = graphicsChip(textures, screen, lines);
  const spu = soundChip(sounds);
  let frame = 0;
  function input(chip, port) {
    if (chip === 4) return GAMEPAD_PORTS.split(' ')[port] === presses[frame] ? 1 : -1;
    return (chip === 5 ? { 2: textures.length, 3: sounds.length }[port] : undefined) ?? unsupported(`port ${port}`);
  }
  function output(chip, port, value) {
    if (chip === 2) gpu(GPU_PORTS.split(' ')[port], value, frame === frames - 1);
    else if (chip === 3) spu.write(SPU_PORTS.split(' ')[port], value);
    else if (chip !== 4 || port !== 0) unsupported(`port ${port} of chip ${chip}`);
  }
  const runFrame = processor(program, input, output);
  for (; frame < frames; frame++) {
    runFrame();
    for (let at = 0; at < SAMPLES_A_FRAME; at++) heard[frame * SAMPLES_A_FRAME + at] = spu.nextSample();
  }
  return { screen, heard, lines: [...lines.values()] };
}

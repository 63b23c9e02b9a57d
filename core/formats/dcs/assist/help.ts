/** One line of help for each word of the language. The manual has the rest. */
import type { CommandName } from '../script/commands';
import type { STATEMENT_KEYWORDS } from '../script/syntax';

export const STATEMENT_HELP: Readonly<Record<(typeof STATEMENT_KEYWORDS)[number], string>> = {
  Track: 'What the board does when the game sends this number.',
  Stream:
    'Gives an audio file a name, and its own encoding parameters. With replaces track, it becomes the sound of a track of the game.',
  Var: 'Declares variables, which pick entries of deferred indirect tables.',
  Deferred: 'A list of tracks, from which a variable picks one.',
  Const: 'Gives a number or a time a name.',
  Default: 'Encoding parameters for the streams that follow.',
  Signature: 'Up to 75 characters that name the set, stored in its first chip.',
  Prototype:
    "The zip of a game that you own. It gives the chips' names and sizes, and firmware that is proven on a real board.",
  Board: 'The firmware family: 1993a, 1993b, 1994 or 1995.',
  Firmware: "Whose firmware the set gets: romsmith, prototype or none. Romsmith's own has run in emulators only.",
  Chips: 'The chips to use, from U2 on: each 512K or 1M, or on DCS-95 2M.',
  Fit: 'Chooses the quality that fills the chips.',
  Patch: "Keeps the prototype's tracks and streams where they are, except those that the script replaces.",
  Repack: 'Works like Patch, but lays everything out afresh, so every chip changes.',
  Retime: "Changes the waits of the prototype's tracks to suit the streams that are replaced.",
  Keep: 'Takes these tracks from the prototype as they are.',
  Mute: 'Takes the sound out of these tracks of the game, to make room. Their replies and deferred starts are kept.',
  Shrink: 'Encodes the streams of these tracks of the game again, smaller, to make room.',
  Include: 'Reads the statements of another file.',
};

const DOES_NOTHING = 'An opcode of DCS-95 firmware that has no effect.';

export const STEP_HELP: Readonly<Record<CommandName | 'Wait' | 'Loop', string>> = {
  Wait: 'Delays the next step: for a time, until the last stream ends, or forever. A frame is 7.68 ms.',
  Loop: 'Opcodes $0E and $0F. Repeats its steps 1 to 255 times, or with no count, forever.',
  Play: 'Opcode $01. Starts a stream without waiting for it, so follow it with Wait(stream).',
  SetMixingLevel: 'Opcodes $07 to $0C. Sets, raises or lowers a level, at once or as a fade. 127 is full volume.',
  Stop: "Opcode $02. Stops a channel's track and stream. Stop(*) stops every other channel.",
  Queue: 'Opcode $03. Starts a track in the next frame, as if the game had sent it.',
  StartDeferred: 'Opcode $05. Queues the deferred track that is waiting on a channel, if any.',
  SetVariable: 'Opcode $06. Sets a variable, for deferred indirect tracks. Not on 1993 firmware.',
  WriteDataPort: 'Opcode $04. Sends a byte to the game.',
  SetChannelTimer: 'Opcode $04 on 1993a firmware. Sends a byte to the game, now and at every interval.',
  End: "Opcode $00. Ends the track, stops its channel's stream and takes back the levels that it set.",
  Nop: 'Opcode $0D. Does nothing.',
  Opcode06: 'On 1993 firmware, opcode $06 does nothing.',
  Opcode0F: 'The end of a loop where none is open, which the board ignores.',
  Opcode10: DOES_NOTHING,
  Opcode11: DOES_NOTHING,
  Opcode12: DOES_NOTHING,
};

export const PARAMETER_HELP: Readonly<Record<string, string>> = {
  Quality: 'From 0 to 100: fair from 45, good from 60, excellent from 85. Without it, the free room decides.',
  Priority: "Raises or lowers this stream's quality by this many points, relative to the rest of the set.",
  MaxBytes: 'Chooses the best quality within this size, such as 40000 or 64KB.',
  BitRate: 'The highest average bit rate, such as 96000 or 96kbps.',
  Effort: 'How hard the encoder works: fast, normal or best.',
  Type: 'The type of stream: 0, 1, or * for the better one.',
  Subtype: 'For 1994 Type 1: 0, 3, or * for the better one.',
  Loop: "Whether the stream's end runs seamlessly into its start: yes or no.",
  Start: 'Where in the file to start.',
  End: 'Where in the file to end.',
  LoopStart: 'Where in the file the loop starts. What comes before it is an intro, which plays once.',
  TrimSilence: 'Cuts silence from both ends: yes, no, or a threshold such as -48 dB.',
  FadeIn: 'The length of a fade from silence.',
  FadeOut: 'The length of a fade to silence.',
  Loudness: 'Normalises to a level such as -16 LUFS, or with match, to that of the sound that it replaces.',
  Gain: 'A change of level, such as -3 dB.',
  Song: 'Which song of a module to use, counting from 1.',
  Bank: 'The OPL bank, in quotes, that plays a MIDI file or a rhythm.',
  OplChips: 'How many OPL3 chips play the notes. The default is 1.',
  MaxError: 'A DCSEncoder parameter. 10 changes nothing, and each halving adds 14 points of quality.',
  MinRange: 'A DCSEncoder parameter, which has no effect in Romsmith.',
  PowerCut: 'A DCSEncoder parameter, which has no effect in Romsmith.',
};

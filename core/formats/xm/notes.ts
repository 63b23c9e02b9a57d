/**
 * Exports a song's notes with four rows to a beat. Pitches are as written, since the samples' tuning cannot be known.
 */
import { SONG_RATE, type SongOptions } from '../../audio/song';
import { warning } from '../../base/problems/problem';
import { counted } from '../../base/text/wording';
import type { Notes } from '../../contracts/format';
import { DRUM_CHANNEL, noteOff, noteOn } from '../../midi/messages';
import { messageAt, type SequenceEvent } from '../../midi/sequence';
import { CELL_SIZE, cellsOf, KEY_OFF, patternAt } from './cells';
import { channelCountOf } from './edit';
import { numberOf, ordersOf, SampleHeader, type XmModule } from './module';
import { channelsOf, soundOf } from './samples';
import { timelineOf } from './timeline';

const TICKS_PER_ROW = 24;
/** Adding this to an XM note gives the MIDI note, so that C-4 is middle C. */
const NOTE_SHIFT = 11;
const MELODIC_CHANNELS = 15;
const SET_VOLUME = 0x0c;
/** The notes keep the result of these effects, which set the volume or the speed, or move through the song. */
const FOLLOWED_EFFECTS = [0x0b, SET_VOLUME, 0x0d, 0x0f];

interface PlayedNote {
  readonly tick: number;
  readonly channel: number;
  readonly note: number;
  readonly instrument: number;
  readonly volume: number;
}

/**
 * Guesses whether an instrument is a drum: its sample does not loop, and plays on one or two notes only. How often the
 * sample crosses zero then chooses the bass drum, the snare or the hi-hat.
 */
function drumOf(module: XmModule, instrument: number, played: readonly PlayedNote[]): number | undefined {
  const sample = module.instruments[instrument - 1]?.samples[0];
  const pitches = new Set(
    played.flatMap((each) => (each.instrument === instrument && each.note !== KEY_OFF ? each.note : [])),
  );
  if (!sample || soundOf(sample).loop || pitches.size > 2) return undefined;
  const values = [...channelsOf(sample)[0]!.subarray(0, 2000)];
  const crossings = values.filter((value, index) => index > 0 && value < 0 !== values[index - 1]! < 0).length;
  const crossingRate = crossings / values.length;
  if (crossingRate < 0.08) return 36;
  return crossingRate < 0.35 ? 38 : 42;
}

/** Returns the volume that a cell sets, by its effect or else by its volume column. */
function volumeSetBy(column: number, effect: number, parameter: number): number | undefined {
  if (effect === SET_VOLUME) return parameter;
  return column >= 0x10 && column <= 0x50 ? column - 0x10 : undefined;
}

export function notesOf(module: XmModule, options?: SongOptions): Notes {
  const { rows, length, loopStart } = timelineOf(module, SONG_RATE, options);
  const channels = channelCountOf(module);
  const orders = ordersOf(module);
  const cells = new Map(
    [...new Set([...orders, 0])].map((index) => [index, cellsOf(patternAt(module, index), channels)]),
  );
  const tempoTrack: SequenceEvent[] = [];
  const played: PlayedNote[] = [];
  const instruments: number[] = [];
  let rowLength = 0;
  let effects = 0;
  rows.forEach(({ order, row, start }, index) => {
    const tick = index * TICKS_PER_ROW;
    const samples = (rows[index + 1]?.start ?? length) - start;
    if (samples !== rowLength) tempoTrack.push({ tick, kind: 'tempo', bpm: (15 * SONG_RATE) / samples });
    rowLength = samples;
    if (start === loopStart && index > 0) tempoTrack.push({ tick, kind: 'marker', text: 'loopStart' });
    for (let channel = 0; channel < channels; channel++) {
      const [note = 0, named = 0, column = 0, effect = 0, parameter = 0] = cells
        .get(orders[order] ?? 0)!
        .subarray((row * channels + channel) * CELL_SIZE);
      const instrument = named || (instruments[channel] ?? 0);
      instruments[channel] = instrument;
      const sample = module.instruments[instrument - 1]?.samples[0];
      const given = volumeSetBy(column, effect, parameter);
      const volume = given ?? (sample ? numberOf(sample.header, SampleHeader.volume) : 0);
      effects += Number(effect + parameter > 0 && !FOLLOWED_EFFECTS.includes(effect));
      if (note > 0 || given === 0)
        played.push({ tick, channel, instrument, volume, note: volume === 0 ? KEY_OFF : Math.min(note, KEY_OFF) });
    }
  });
  const drums = new Map(
    [...new Set(played.map(({ instrument }) => instrument))].map((each) => [each, drumOf(module, each, played)]),
  );
  const end = rows.length * TICKS_PER_ROW;
  const tracks = Array.from({ length: channels }, (_, channel) =>
    played
      .filter((each) => each.channel === channel)
      .flatMap(({ tick, note, instrument, volume }, index, own) => {
        if (note === KEY_OFF) return [];
        const drum = drums.get(instrument);
        const place = channel % MELODIC_CHANNELS;
        const next = own[index + 1]?.tick ?? end;
        const midiChannel = drum ? DRUM_CHANNEL : place + Number(place >= DRUM_CHANNEL);
        const key = drum ?? note + NOTE_SHIFT;
        return [
          messageAt(tick, noteOn(midiChannel, key, Math.min(127, volume * 2))),
          messageAt(drum ? tick + TICKS_PER_ROW : next, noteOff(midiChannel, key)),
        ];
      }),
  );
  return {
    sequence: { ticksPerQuarter: 4 * TICKS_PER_ROW, tracks: [tempoTrack, ...tracks], end },
    findings: [
      warning(
        'lossy',
        `its notes leave out the samples, and ${counted(effects, 'effect')}`,
        'Pitches are as written, and drums are guessed.',
      ),
    ],
  };
}

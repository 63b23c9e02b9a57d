/** The length of a sound, for a list of many, which cannot wait for them to be decoded. */
import { isAiff, readAiff } from './audio/aiff';
import { isFlac, surveyFlac } from './audio/flac';
import { isMp3, surveyMp3 } from './audio/mp3';
import { isOgg, surveyOgg } from './audio/ogg';
import { skipId3 } from './audio/packed';
import { readWav } from './audio/wav';
import { isStreamFile, readStreamFile } from './dcs/stream/file';
import { FRAME_SECONDS } from './dcs/stream/frame';
import { readPreamble } from './dcs/stream/header';
import { isWavPack } from './wavpack/blocks';
import { surveyWavPack } from './wavpack/read';
import { isXm, readXm } from './xm/module';
import { SONG_RATE, timelineOf } from './xm/timeline';

/** From the file's structure alone. */
export function secondsOf(bytes: Uint8Array): number {
  if (isStreamFile(bytes)) {
    const { stream, format } = readStreamFile(bytes);
    return readPreamble(stream, format).frameCount * FRAME_SECONDS;
  }
  if (isXm(bytes)) return timelineOf(readXm(bytes), SONG_RATE).length / SONG_RATE;
  const surveys = [
    [isAiff(bytes), readAiff],
    [isFlac(bytes), surveyFlac],
    [isOgg(bytes), surveyOgg],
    [isWavPack(bytes, skipId3(bytes)), surveyWavPack],
    [isMp3(bytes), surveyMp3],
  ] as const;
  const { length, sampleRate } = (surveys.find(([matches]) => matches)?.[1] ?? readWav)(bytes);
  return length / sampleRate;
}

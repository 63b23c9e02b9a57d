/** What the DCS operations can use of the system around them, beyond its files. They work without any of it. */
import type { Progress } from '../../../base/progress';
import type { Context } from '../../../contracts/context';
import type { Reply } from '../board/board';
import type { TimedBytes } from '../board/perform';
import type { StreamJob } from '../project/host';
import type { RomSet } from '../rom/rom-set';
import type { EncodedSource } from '../stream/source';

/** Encodes the streams of one build. */
export interface BuildEncoder {
  /** This is how many streams had to be encoded, because no cache held them. */
  readonly encodedCount: number;
  encode(job: StreamJob): Promise<EncodedSource>;
  close(): Promise<void>;
}

export interface EncoderRequest {
  readonly usesCache: boolean;
  readonly onProgress: (progress: Progress) => void;
}

/** A recording is aligned as the board model's is: a command of frame 0 is heard from the first sample. */
export interface MameRecording {
  readonly samples: Int16Array;
  readonly replies: readonly Reply[];
}

export interface MameRequest {
  readonly set: RomSet;
  readonly sends: readonly TimedBytes[];
  readonly volume: number;
  readonly frameCount: number;
}

export interface DcsServices {
  /** Runs the set in an installed MAME. Only the command line offers this. */
  playInMame?(request: MameRequest): Promise<MameRecording>;
  /** Without this, streams are encoded one after another on the operation's own thread. */
  openEncoder?(request: EncoderRequest): BuildEncoder;
  /** A script's files are also looked for in these folders, after the script's own. */
  readonly searchFolders?: readonly string[];
}

export type DcsContext = Context<DcsServices>;

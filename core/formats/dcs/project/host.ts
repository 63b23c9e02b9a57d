import type { FirmwareChoice } from '../rom/firmware';
import type { ProjectFiles } from '../script/load';
import type { Effort } from '../stream/encoder/effort';
import type { EncodedSource, SourceSettings } from '../stream/source';

export interface StreamJob {
  readonly path: string;
  /** If this is given, it is the source, and `path` only names it. */
  readonly contents?: Uint8Array;
  readonly settings: SourceSettings;
}

/** What a build needs from the system around it. */
export interface BuildHost {
  readonly files: ProjectFiles;
  /** A build asks for many jobs at once. The promise rejects with an InputError when the source is at fault. */
  encode(job: StreamJob): Promise<EncodedSource>;
}

/** Each option overrides what the script says. */
export interface BuildOptions {
  /** This is the path of the set that gives the chips' names and sizes, and by default the firmware. */
  readonly prototype?: string;
  /** By default the set gets the prototype's firmware, or else Romsmith's own. A 1993 set with no prototype gets none. */
  readonly firmware?: FirmwareChoice;
  /** Keeps the prototype's tracks and streams too. */
  readonly patch?: boolean;
  /** Patches, and lays everything out afresh. */
  readonly repack?: boolean;
  /** Changes the waits of the kept tracks to suit the streams that are replaced. */
  readonly retime?: boolean;
  /** Chooses the quality that fills the chips. */
  readonly fit?: boolean;
  /** These are the sizes of the chips in bytes, from U2 on. */
  readonly chipSizes?: readonly number[];
  /** Gives every chip this size in bytes, unless `chipSizes` is given. */
  readonly romSize?: number;
  /** The chips' file names start with this, in place of the prototype's names. */
  readonly romPrefix?: string;
  /** This is the effort for streams that state none of their own. */
  readonly effort?: Effort;
  /** This fixes the date that the signature, the labels and the zip carry. */
  readonly date?: Date;
}

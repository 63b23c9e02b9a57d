/** Declares the modules that Romsmith plays but does not edit. */
import { asWarning } from '../../../base/problems/problem';
import type { FileType, Format, Input } from '../../../contracts/format';
import { renderModule } from '../render';
import { warnOfIgnoredSong } from '../song-list';
import { describeModule, inspectModule, readModuleTags } from './describe';
import { isIt, layoutOfIt } from './it';
import { checkLayout, padToLayout, type ModuleLayout } from './layout';
import { isMod, layoutOfMod } from './mod';
import { isS3m, layoutOfS3m } from './s3m';

interface PlayedModule<Id extends string> extends FileType<Id> {
  /** This finishes "only ... can become one". */
  readonly sources: string;
  readonly detect: (bytes: Uint8Array) => boolean;
  readonly layoutOf: (bytes: Uint8Array) => ModuleLayout;
}

function playedFormat<Id extends string>({ layoutOf, sources, ...type }: PlayedModule<Id>): Format<Id> {
  const checkedBytes = ({ bytes, onWarning }: Input): Uint8Array => {
    for (const error of checkLayout(layoutOf(bytes), bytes.length)) onWarning?.(asWarning(error));
    return bytes;
  };
  return {
    ...type,
    isSong: true,
    hasSongs: true,
    countSongs: (bytes) => inspectModule(bytes, (player) => player.count('subsongs')),
    describe: (input) => describeModule(checkedBytes(input)),
    verify({ bytes }) {
      const errors = checkLayout(layoutOf(bytes), bytes.length);
      return inspectModule(bytes, () => errors);
    },
    readSound: (input, options) => renderModule(checkedBytes(input), options),
    readTags: readModuleTags,
    writer: {
      accepts: (input) => input.id === type.id,
      sources,
      convert: (source, options) => ({
        bytes: padToLayout(checkedBytes(source), layoutOf(source.bytes)),
        findings: warnOfIgnoredSong(options),
      }),
    },
  };
}

export const MOD = playedFormat({
  id: 'mod',
  title: 'MOD module',
  extensions: ['.mod'],
  sources: 'a MOD module',
  detect: isMod,
  layoutOf: layoutOfMod,
});

export const S3M = playedFormat({
  id: 's3m',
  title: 'S3M module',
  extensions: ['.s3m'],
  sources: 'an S3M module',
  detect: isS3m,
  layoutOf: layoutOfS3m,
});

export const IT = playedFormat({
  id: 'it',
  title: 'IT module',
  extensions: ['.it'],
  sources: 'an IT module',
  detect: isIt,
  layoutOf: layoutOfIt,
});

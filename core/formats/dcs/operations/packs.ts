/** The operations that turn a pack of loose sounds into a project, and a set into a pack. */
import { withSampleRate } from '../../../audio/sample-rate';
import type { Sound } from '../../../audio/sound';
import { writeZip, type NamedFile } from '../../../base/archives/zip';
import { sameBytes } from '../../../base/binary/equal';
import { stemOf } from '../../../base/files/file-name';
import {
  asWarning,
  hasErrors,
  inFile,
  InputError,
  problemOf,
  warning,
  type Finding,
} from '../../../base/problems/problem';
import { encodeText } from '../../../base/text/encoding';
import { counted } from '../../../base/text/wording';
import { holdsSound } from '../../../contracts/format';
import { defineCommand } from '../../../contracts/operation';
import { choiceOption, flagOption, OUTPUT_FOLDER, pathOption, required } from '../../../contracts/options';
import { OUTPUT_RATE } from '../../../contracts/shared-options';
import { PROJECT_FILE } from '../mod/extract';
import { namesInPack } from '../mod/name-lists';
import { findNames, NAMES_FILE, namesKey, withNamesChanged } from '../mod/names';
import { PACK_KINDS, type PackKind } from '../pack/pack';
import { planImport } from '../pack/plan-import';
import { readPack } from '../pack/read-pack';
import { belongsInPack, packNameOf, writePack } from '../pack/write-pack';
import { writeProject } from '../pack/write-project';
import { NO_DATE } from '../project/target';
import { readContents } from '../rom/contents';
import { describeTrackNumber, instructionsOf, Op } from '../rom/program';
import type { RomSet } from '../rom/rom-set';
import { noticesOfSet } from '../rom/set-notices';
import { checkChips } from '../rom/verify';
import { ScriptFiles } from '../script-files';
import { openSet, splitChipPath } from '../set-files';
import { SAMPLE_RATE } from '../stream/frame';
import { hasIntro, playableProfiles, renderTrack } from '../track/render-track';
import { SetTracks, type TrackProfile } from '../track/set-tracks';
import { openSetOrScript, SET_OR_SCRIPT } from './open-set';
import type { DcsContext } from './services';

export interface DcsImportPackResult {
  /** This is the path of the script that builds the game with the pack's sounds. */
  readonly script: string;
  /** This is the path of the project's copy of the game. */
  readonly game: string;
  readonly kind: PackKind;
  /** This many tracks get a new sound, and this many keep the game's. */
  readonly replacedCount: number;
  readonly keptCount: number;
}

export interface DcsExportPackResult {
  readonly output: string;
  readonly kind: PackKind;
  readonly trackCount: number;
}

/** The project's names are the game's own, and the pack's for the tracks that had none. */
function namesFileFor(
  game: RomSet,
  path: string,
  packNames: ReadonlyMap<number, string>,
  { files }: DcsContext,
): NamedFile {
  const known = findNames(game, path, new ScriptFiles(files));
  const added = [...packNames].filter(([number]) => game.trackPointer(number) !== undefined);
  const tracks = {
    ...Object.fromEntries(added.map(([number, name]) => [describeTrackNumber(number), name])),
    ...known.tracks,
  };
  return { name: NAMES_FILE, bytes: withNamesChanged(undefined, namesKey(game), { ...known, tracks }) };
}

export const IMPORT_PACK = defineCommand({
  summary: "Write a project that puts a pack's sounds into a game.",
  input: {
    pack: required(
      pathOption({
        valueName: 'pack',
        description: 'The folder or zip of an altsound, g-sound or PinSound pack, or its CSV file.',
      }),
    ),
    prototype: required(pathOption({ valueName: 'set', description: 'The game that the pack is for.' })),
    output: OUTPUT_FOLDER,
    matchLoudness: flagOption({
      isOnByDefault: true,
      description: 'Makes each sound as loud as the one that it replaces.',
      whenOff: "Leaves each sound as loud as the pack has it, with the pack's gain.",
    }),
  },
  command: { arguments: ['pack'], examples: ['altsound/dm_lx4 --prototype dm_lx4.zip -o remix'] },
  async run(
    { pack: packPath, prototype, output, matchLoudness = true },
    context: DcsContext,
  ): Promise<DcsImportPackResult> {
    const { files } = context;
    const game = openSet([prototype], files);
    const faults = checkChips(game.chips, game.firmware);
    context.reportOrStop(hasErrors(faults) ? faults : noticesOfSet(game), prototype);
    const tracks = new SetTracks(readContents(game), game.firmware);
    const pack = readPack(packPath, files);
    const formats = await context.loadFormats();
    const faultOf = (path: string): string | undefined =>
      problemOf(() => {
        const { format } = formats.openFile(path, pack.files);
        if (!holdsSound(format))
          throw new InputError({ code: 'wrong-format', problem: `it is a ${format.title}`, remedy: '' });
      })?.problem;
    const areSame = (first: string, second: string): boolean =>
      sameBytes(pack.files.read(first), pack.files.read(second));
    const { assignments, findings } = planImport(pack.entries, tracks, { faultOf, areSame });
    context.report([...pack.findings, ...findings], packPath);
    if (assignments.length === 0) {
      const remedy = 'Check that the pack is for this game, and that its sounds are with it.';
      throw new InputError({
        code: 'empty',
        file: packPath,
        problem: 'none of its sounds can go into this game',
        remedy,
      });
    }

    const gameFile = `${stemOf(splitChipPath(prototype, files)?.zip ?? prototype).replace(/^(project)?$|[^\w -]/gi, '_')}.zip`;
    const { script, soundNames } = writeProject(assignments, gameFile, matchLoudness);
    const others = game.otherFiles.filter(({ name }) => !game.otherRevisions.includes(name));
    const chips = game.chipFiles.map((chip) => ({ ...chip, isDense: true }));
    function* projectFiles(): Generator<NamedFile> {
      yield { name: gameFile, bytes: writeZip([...chips, ...others], NO_DATE) };
      yield namesFileFor(game, prototype, namesInPack(pack.entries), context);
      let done = 0;
      for (const [path, name] of soundNames) {
        context.progress('Copying sounds', { done: done++, total: soundNames.size });
        yield { name, bytes: pack.files.read(path) };
      }
      yield { name: PROJECT_FILE, bytes: encodeText(script) };
    }
    await context.writeFolder(output, projectFiles());
    return {
      script: files.paths.join(output, PROJECT_FILE),
      game: files.paths.join(output, gameFile),
      kind: pack.kind,
      replacedCount: assignments.length,
      keptCount: tracks.all.filter((track) => tracks.soundOf(track)).length - assignments.length,
    };
  },
  report: ({ script, kind, replacedCount, keptCount }) =>
    `Wrote ${script} from the ${kind} pack: new sounds for ${counted(replacedCount, 'track')}, and the game's own for ${keptCount}.\nBuild it to get the chips.`,
  json: (result) => result,
});

/** Lists what the game's programs do that the pack's player cannot. */
function lossesOf(kind: PackKind, profiles: readonly TrackProfile[], all: readonly TrackProfile[]): Finding[] {
  const loss = (count: number, what: string, remedy: string): Finding[] =>
    count > 0 ? [warning('lossy', `${counted(count, 'track')} ${count === 1 ? 'has' : 'have'} ${what}`, remedy)] : [];
  const replying = all.filter(({ track }) => instructionsOf(track).some(({ opcode }) => opcode === Op.WriteDataPort));
  const withIntro = profiles.filter((profile) => profile.role === 'music' && hasIntro(profile));
  const loopingEffects = profiles.filter(({ loopStart, stopsMusic }) => loopStart !== undefined && !stopsMusic);
  return [
    ...loss(
      replying.length,
      'replies on the data port, which a pack cannot send',
      "PinMAME still sends those of the game's ROMs.",
    ),
    ...loss(
      profiles.filter(({ role }) => role === 'deferred').length,
      'a deferred start, which a pack cannot wait for',
      'That music starts at once.',
    ),
    ...loss(
      withIntro.length,
      'an intro, which a player repeats with the loop',
      'The WAV file marks where the loop starts.',
    ),
    ...loss(
      kind === 'altsound' ? 0 : loopingEffects.length,
      `a looping effect, which a ${kind} pack plays once`,
      'An altsound pack can loop it.',
    ),
  ];
}

export const EXPORT_PACK = defineCommand({
  summary: 'Write a set or a script as a pack of loose sounds, for PinMAME or a PinSound board.',
  input: {
    set: SET_OR_SCRIPT,
    as: required(choiceOption(PACK_KINDS, { valueName: 'kind', description: 'The kind of pack to write.' })),
    output: OUTPUT_FOLDER,
    rate: { ...OUTPUT_RATE, byDefault: `the board's own, ${SAMPLE_RATE}` },
  },
  command: {
    arguments: ['set'],
    examples: ['dm_lx4.zip --as altsound -o altsound/dm_lx4', 'game.dcsrom --as pinsound -o my-mix'],
  },
  async run({ set: paths, as: kind, output, rate = SAMPLE_RATE }, context: DcsContext): Promise<DcsExportPackResult> {
    const opened = await openSetOrScript(paths, context);
    const { set } = opened;
    const nameOf = opened.readNames();
    const contents = readContents(set);
    context.report([...checkChips(set.chips, set.firmware), ...contents.faults].map(asWarning), paths[0]);
    const all = playableProfiles(new SetTracks(contents, set.firmware));
    const profiles = all.filter(belongsInPack);
    if (!profiles.some(({ source }) => source))
      throw new InputError({
        code: 'empty',
        file: paths[0],
        problem: 'none of its tracks plays a sound',
        remedy: 'Name a set that has sounds.',
      });
    const tracks = profiles.map((profile) => ({ profile, name: packNameOf(profile, nameOf(profile.track.number)) }));
    const record = (profile: TrackProfile): Sound => {
      context.progress('Recording tracks', { done: profiles.indexOf(profile), total: profiles.length });
      return withSampleRate(
        inFile(paths[0]!, () => renderTrack(set, profile)),
        rate,
      );
    };
    await context.writeFolder(output, writePack(kind, tracks, record));
    context.report(lossesOf(kind, profiles, all), paths[0]);
    return { output, kind, trackCount: tracks.length };
  },
  report: ({ output, kind, trackCount }) => `Wrote ${output}: ${counted(trackCount, 'track')}, for ${kind}.`,
  json: (result) => result,
});

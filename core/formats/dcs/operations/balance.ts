import { formatTable } from '../../../base/text/table';
import { counted, grouped } from '../../../base/text/wording';
import { defineCommand } from '../../../contracts/operation';
import { numberOption } from '../../../contracts/options';
import { describeTrackNumber } from '../rom/program';
import { describeOffset, measureBalance, standsOut, USUAL_TOLERANCE } from '../scene/balance';
import type { RoleBalance, TrackBalance } from '../scene/balance';
import { describeLoudness } from '../track/track-facts';
import { openSetOrScript, SET_OR_SCRIPT } from './open-set';
import type { DcsContext } from './services';

export interface DcsBalanceResult {
  /** A track stands out if it is this many dB from the median of its role. */
  readonly tolerance: number;
  readonly roles: readonly (Omit<RoleBalance, 'tracks'> & {
    readonly tracks: readonly (TrackBalance & { readonly name?: string; readonly standsOut: boolean })[];
  })[];
}

export const BALANCE = defineCommand({
  summary: 'Find the tracks that are much louder or quieter than others of their role.',
  input: {
    set: SET_OR_SCRIPT,
    tolerance: numberOption({
      min: 0,
      max: 60,
      allowsFraction: true,
      valueName: 'db',
      description: "A track is listed if it is this many dB from its role's median. With 0, all are.",
      byDefault: String(USUAL_TOLERANCE),
    }),
  },
  command: { arguments: ['set'], examples: ['game.dcsrom', 'dm_lx4.zip --tolerance 3 --json'] },
  async run({ set: paths, tolerance = USUAL_TOLERANCE }, context: DcsContext): Promise<DcsBalanceResult> {
    const opened = await openSetOrScript(paths, context);
    const nameOf = opened.readNames();
    const roles = measureBalance(opened.set).map(({ role, median, tracks }) => ({
      role,
      median,
      tracks: tracks.map((track) => ({ ...track, name: nameOf(track.number), standsOut: standsOut(track, tolerance) })),
    }));
    return { tolerance, roles };
  },
  report({ tolerance, roles }) {
    if (roles.length === 0) return 'None of its tracks makes a sound.';
    const medians = roles.map(({ role, median, tracks }) => [role, grouped(tracks.length), describeLoudness(median)]);
    const outliers = roles.flatMap(({ role, tracks }) =>
      tracks
        .filter((track) => track.standsOut)
        .map(({ number, name = '', loudness, offset }) => [
          describeTrackNumber(number),
          name,
          role,
          describeLoudness(loudness),
          describeOffset(offset),
        ]),
    );
    const heading = ['Track', 'Name', 'Role', 'Loudness', 'From the median'];
    return [
      formatTable([['Role', 'Tracks', 'Median'], ...medians]),
      ...(outliers.length > 0 ? [formatTable([heading, ...outliers])] : []),
      `Found ${counted(outliers.length, 'track')} ${tolerance} dB or more from the median of the role.`,
    ].join('\n\n');
  },
  json: (result) => result,
});

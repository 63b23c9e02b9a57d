import { standsOut, type RoleBalance, type TrackBalance } from '../../../../core/formats/dcs/scene/balance';

/** A row without a track is the heading of its role. */
export interface BalanceRow {
  readonly role: RoleBalance;
  readonly track?: TrackBalance;
}

export function balanceRows(roles: readonly RoleBalance[], tolerance: number, showsAll: boolean): BalanceRow[] {
  return roles.flatMap((role) => {
    const shown = role.tracks.filter((track) => showsAll || standsOut(track, tolerance));
    return [{ role }, ...shown.map((track) => ({ role, track }))];
  });
}

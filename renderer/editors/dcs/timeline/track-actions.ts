/** What the timeline's commands do with the track that it shows. */
import { titleOf } from '../../../../core/formats/dcs/assist/outline';
import { suggestCompanions } from '../../../../core/formats/dcs/timeline/companions';
import { useDialogs } from '../../../base/dialogs';
import { sendToBoard } from '../actions';
import type { TimelineState } from './timeline-state';

/** Plays the track together with its companion, as the timeline shows them. */
export function playShown({ project, traced }: TimelineState): Promise<void> {
  const bytes = traced.value!.numbers.flatMap((number) => [number >> 8, number & 0xff]);
  return sendToBoard(project, bytes);
}

/** Offers every other track, with those that bear on the shown one first. */
export async function pickCompanion(state: TimelineState): Promise<void> {
  const { script, numbers } = state.traced.value!;
  const shown = numbers.at(-1)!;
  const reasons = suggestCompanions(script, shown);
  const { tracks, keptTracks } = script.catalog.model;
  const choices = [...tracks, ...keptTracks]
    .filter(({ number }) => number !== shown)
    .sort((a, b) => Number(reasons.has(b.number)) - Number(reasons.has(a.number)))
    .map((track) => ({
      label: titleOf(track),
      detail: [`channel ${track.channel}`, reasons.get(track.number)].filter(Boolean).join(', '),
      number: track.number,
    }));
  const alone = numbers.length > 1 ? [{ label: 'No other track', number: null }] : [];
  const chosen = await useDialogs().pick('Show the track together with', [...alone, ...choices]);
  if (chosen) state.setCompanion(chosen.number);
}

/** What the timeline's commands do with the track that it shows. */
import { titleOf } from '../../../../core/formats/dcs/assist/outline';
import { MAX_RENDERED_FRAMES } from '../../../../core/formats/dcs/board/perform';
import { suggestCompanions } from '../../../../core/formats/dcs/timeline/companions';
import { useDialogs } from '../../../base/dialogs';
import { buildOrShowProblems, sendToBoard } from '../actions';
import type { TimelineState } from './timeline-state';

/** Plays the track together with its companion, as the timeline shows them. */
export async function playShown(state: TimelineState): Promise<void> {
  const { project } = state;
  const { numbers, timeline } = state.traced.value!;
  const bytes = numbers.flatMap((number) => [number >> 8, number & 0xff]);
  const firstHeardFrame = state.startFrame.value;
  if (firstHeardFrame === 0 || firstHeardFrame >= timeline.length) return sendToBoard(project, bytes);
  const set = await buildOrShowProblems(project);
  if (!set) return;
  const isFinite = timeline.ending === 'ends' || timeline.ending === 'holds';
  const frameCount = isFinite ? timeline.length + 1 : MAX_RENDERED_FRAMES;
  project.channels.set.value = set;
  await project.board.replay({ sends: [{ frame: 0, bytes }], frameCount, firstHeardFrame }, set.chips, () => undefined);
  state.isReplaying = true;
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

import { ref, watch, watchEffect, type Ref } from 'vue';
import { FRAME_SECONDS, SAMPLE_RATE } from '../../../../core/formats/dcs/stream/frame';
import type { Timeline } from '../../../../core/formats/dcs/timeline/items';
import { outputAt, useTransport } from '../../../playback/transport';
import type { ChannelState } from '../board-messages';
import type { TimelineState } from './timeline-state';

/** The board's reports may be this many frames behind it. */
const REPORT_LAG = 24;

/** Brings a frame beyond the end of an endless timeline back into its last pass. */
function wrap(frame: number, { length, period }: Timeline): number {
  return frame > length && period ? length - period + ((frame - length) % period) : frame;
}

/** Tests whether the board is doing what the timeline has at this frame, which another pad may have put an end to. */
function agrees({ items }: Timeline, frame: number, channels: readonly ChannelState[]): boolean {
  return items.some(({ kind, track, channel, start, end }) => {
    if (frame < start || frame > end + REPORT_LAG) return false;
    const live = channels[channel];
    if (kind === 'track') return live?.track === track;
    // A stream on another channel may outlast its track.
    return kind === 'stream' && live?.stream !== undefined && live.track === undefined;
  });
}

/** Gives the frame of the timeline that the live board is playing. The board runs by the audio clock, and so does this. */
export function usePlayhead(state: TimelineState): Readonly<Ref<number | undefined>> {
  const { board } = state.project;
  const transport = useTransport();
  const playhead = ref<number>();
  const sentAt = new Map<number, number>();
  const now = (): number => outputAt(SAMPLE_RATE).context.currentTime;

  watch(
    board.log,
    ([entry]) => {
      const bytes = entry?.direction === 'to the board' ? entry.bytes : [];
      for (let at = 0; at + 1 < bytes.length; at += 2) sentAt.set((bytes[at]! << 8) | bytes[at + 1]!, now());
    },
    { flush: 'sync' },
  );

  function locate(): number | undefined {
    const traced = state.traced.value;
    const replayed = state.isReplaying ? board.replayFrame.value : undefined;
    if (traced && replayed !== undefined) return wrap(replayed, traced.timeline);
    // A deferred track does nothing by itself, so its companion keeps the time.
    const leader = traced?.numbers.findLast((number) => traced.script.track(number)?.type === 'program');
    const start = leader === undefined ? undefined : sentAt.get(leader);
    if (!traced || start === undefined) return undefined;
    const frame = wrap((now() - start) / FRAME_SECONDS, traced.timeline);
    return frame <= traced.timeline.length && agrees(traced.timeline, frame, board.channels.value) ? frame : undefined;
  }

  watchEffect((onCleanup) => {
    playhead.value = undefined;
    if (!transport.player) return;
    let request = requestAnimationFrame(function update() {
      playhead.value = locate();
      request = requestAnimationFrame(update);
    });
    onCleanup(() => cancelAnimationFrame(request));
  });

  // The view turns the page when the playhead runs off it, but stays where the user has scrolled it away.
  watch(playhead, (frame, old) => {
    const { start, span } = state.view.value;
    const wasInView = old !== undefined && old >= start && old <= start + span;
    if (frame !== undefined && wasInView && !state.dragPreview.value) state.scrollTo(frame);
  });
  return playhead;
}

/** Reads a stream's source, and encodes it again whenever its settings or its file change. */
import { computed, onUnmounted, ref, shallowRef, watch, type Ref } from 'vue';
import { toInt16Sample } from '../../../core/audio/sound';
import type { DcsStreamPreview } from '../../../core/formats/dcs/operations/studio';
import type { StreamJob } from '../../../core/formats/dcs/project/host';
import { shapeOfStream, type MonoSource } from '../../../core/formats/dcs/stream/source-shape';
import { coalesce } from '../../base/coalesce';
import { isCancellation, messageOf } from '../../base/errors';
import { runAsJob } from '../../base/operations';
import { isAffected } from '../../base/paths';
import { onEvent } from '../../base/service';
import { toInt16Samples } from '../../playback/clip-player';
import { standInsForSound } from '../audio/edited-file';
import { StreamTiming } from './stream-timing';

export interface StreamSource extends MonoSource {
  /** This is the one channel as the waveform editor takes it. */
  readonly channels: readonly Int16Array[];
}

export interface Encoding extends Omit<DcsStreamPreview, 'source' | 'decoded'> {
  readonly source: Int16Array;
  readonly decoded: Int16Array;
  readonly timing: StreamTiming;
}

export interface StreamPreview {
  readonly source: Readonly<Ref<StreamSource | undefined>>;
  readonly encoding: Readonly<Ref<Encoding | undefined>>;
  readonly failure: Readonly<Ref<string>>;
  readonly isBusy: Readonly<Ref<boolean>>;
}

async function readSource(title: string, job: StreamJob): Promise<StreamSource> {
  const standIns = await standInsForSound(job.path);
  const { result } = await runAsJob(`Reading ${title}`, 'dcs stream-source', job, { standIns });
  const samples = new Float32Array(result.samples.slice().buffer);
  const rounded = new Int16Array(samples.length);
  for (let at = 0; at < samples.length; at++) rounded[at] = toInt16Sample(samples[at]!);
  return { ...result, samples, channels: [rounded] };
}

async function encode(title: string, job: StreamJob, source: StreamSource): Promise<Encoding> {
  const standIns = await standInsForSound(job.path);
  const { result } = await runAsJob(`Encoding ${title}`, 'dcs preview-stream', job, { standIns });
  const decoded = toInt16Samples(result.decoded);
  const timing = new StreamTiming(
    shapeOfStream(source, job.settings),
    source.sampleRate,
    decoded.length,
    result.layout,
  );
  return { ...result, source: toInt16Samples(result.source), decoded, timing };
}

export function useStreamPreview(title: string, getJob: () => StreamJob): StreamPreview {
  const source = shallowRef<StreamSource>();
  const encoding = shallowRef<Encoding>();
  const failure = ref('');
  const isBusy = ref(false);
  /** The job is held as JSON, so that only a real change of it encodes again. */
  const jobJson = computed(() => JSON.stringify(getJob()));
  let sourceKey = '';

  const refresh = coalesce(async () => {
    isBusy.value = true;
    try {
      const job = JSON.parse(jobJson.value) as StreamJob;
      const key = JSON.stringify([job.path, job.settings.song]);
      if (key !== sourceKey || !source.value) {
        sourceKey = key;
        encoding.value = undefined;
        source.value = undefined;
        source.value = await readSource(title, job);
      }
      encoding.value = await encode(title, job, source.value);
      failure.value = '';
    } catch (error) {
      failure.value = isCancellation(error)
        ? 'Encoding was cancelled. Move the slider to try again.'
        : messageOf(error);
    } finally {
      isBusy.value = false;
    }
  });

  watch(jobJson, refresh, { immediate: true });
  const stopListening = onEvent('files-changed', async ({ paths }) => {
    if (!isAffected(getJob().path, paths)) return;
    sourceKey = '';
    await refresh();
  });
  onUnmounted(stopListening);
  return { source, encoding, failure, isBusy };
}

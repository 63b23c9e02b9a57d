/** Opens the system's audio inputs, with all of the browser's processing of speech turned off. */
import { CAPTURE_PROCESSOR, CAPTURED_CHANNELS, FLUSH, type CaptureReport } from './capture-messages';
import workletUrl from './capture-worklet?worker&url';
import type { AudioInput, AudioInputs, Microphone, MicrophoneListener } from './recorder';

const UNPROCESSED: MediaTrackConstraints = {
  echoCancellation: false,
  noiseSuppression: false,
  autoGainControl: false,
  channelCount: { ideal: CAPTURED_CHANNELS },
};

async function list(): Promise<AudioInput[]> {
  const devices = await navigator.mediaDevices.enumerateDevices();
  // Until the user has allowed recording, the browser lists one input that has no id.
  return devices
    .filter(({ kind, deviceId }) => kind === 'audioinput' && deviceId !== '')
    .map(({ deviceId, label }, index) => ({ id: deviceId, label: label || `Input ${index + 1}` }));
}

async function open(inputId: string | undefined, listener: MicrophoneListener): Promise<Microphone> {
  const audio = inputId === undefined ? UNPROCESSED : { ...UNPROCESSED, deviceId: { exact: inputId } };
  const stream = await navigator.mediaDevices.getUserMedia({ audio });
  const track = stream.getAudioTracks()[0]!;
  const { deviceId = '', sampleRate } = track.getSettings();
  let context: AudioContext | undefined;
  let node: AudioWorkletNode | undefined;
  const waitingFlushes: (() => void)[] = [];

  function close(): void {
    track.onended = null;
    track.stop();
    node?.port.close();
    void context?.close();
    for (const finish of waitingFlushes.splice(0)) finish();
  }

  try {
    // At the input's own rate, nothing is resampled. Large buffers make a gap less likely on a busy computer.
    context = new AudioContext({ sampleRate, latencyHint: 'playback' });
    await context.audioWorklet.addModule(workletUrl);
    node = new AudioWorkletNode(context, CAPTURE_PROCESSOR, {
      numberOfOutputs: 0,
      channelCount: CAPTURED_CHANNELS,
      channelCountMode: 'explicit',
    });
    context.createMediaStreamSource(stream).connect(node);
    if (track.readyState === 'ended') throw new DOMException('The input has gone.', 'NotFoundError');
  } catch (error) {
    close();
    throw error;
  }

  const { port } = node;
  port.onmessage = ({ data }: MessageEvent<CaptureReport>) => {
    listener.onBlock(data.block);
    if (data.isFlush) waitingFlushes.shift()?.();
  };
  track.onended = () => listener.onLost();
  const flush = (): Promise<void> =>
    new Promise((resolve) => {
      waitingFlushes.push(resolve);
      port.postMessage(FLUSH);
    });
  return { inputId: deviceId, sampleRate: context.sampleRate, flush, close };
}

function watch(onChange: () => void): () => void {
  navigator.mediaDevices.addEventListener('devicechange', onChange);
  return () => navigator.mediaDevices.removeEventListener('devicechange', onChange);
}

export const SYSTEM_INPUTS: AudioInputs = { list, open, watch };

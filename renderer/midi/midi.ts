/** The MIDI ports as the window knows them. Nothing is opened until something asks for this store. */
import { defineStore } from 'pinia';
import { computed, onUnmounted, ref, shallowRef, type Ref } from 'vue';
import { assignmentFor, connectedTo } from '../../core/devices/catalog';
import type { Device, Link } from '../../core/devices/device';
import { isNoteOff, isNoteOn } from '../../core/midi/messages';
import type { DeviceAddress, MidiChoice, MidiStatus, MidiTraffic } from '../../main/service/api';
import { useNotices } from '../base/notices';
import { onEvent, service } from '../base/service';

const MAX_LOGGED = 1000;

/** Notes play on this while no port is chosen. */
export const BUILT_IN_OUTPUT = 'Built-in OPL3';

export const useMidi = defineStore('midi', () => {
  const status = shallowRef<MidiStatus>({
    inputs: [],
    outputs: [],
    input: '',
    output: '',
    sendsClock: false,
    devices: {},
  });
  /** This is the device on the chosen output. */
  const connected = computed(() => connectedTo(status.value.output, status.value.devices));
  const allowsUnconfirmed = ref(false);
  /** This is true while music plays on the output. A transfer would stop it. */
  const isPlaying = ref(false);
  /** The newest message comes first. */
  const log = shallowRef<readonly MidiTraffic[]>([]);

  let pendingChoices = 0;

  function applyStatus(next: MidiStatus): void {
    // This status is older than a choice that the service has yet to answer.
    if (pendingChoices > 0) return;
    const { fault } = next;
    const isNewFault = fault !== status.value.fault;
    status.value = next;
    if (fault && isNewFault) useNotices().showWhile(() => status.value.fault === fault, fault, true);
  }

  async function choose(changes: Partial<MidiChoice>): Promise<void> {
    status.value = { ...status.value, ...changes };
    const { input, output, sendsClock, devices } = status.value;
    pendingChoices++;
    applyStatus(await service.midiChoose({ input, output, sendsClock, devices }).finally(() => pendingChoices--));
  }

  /** Says which device is on an output. The choice is remembered for that output. */
  function assign(device: Device | undefined, link: Partial<Link> = {}, output = status.value.output): Promise<void> {
    const assignment = device ? { ...assignmentFor(device), ...link } : { device: '', channel: 0, unit: 0 };
    return choose({ devices: { ...status.value.devices, [output]: assignment } });
  }

  /** Chooses a device's ports, for playing and editing it. */
  async function connect({ input, output, ...assignment }: DeviceAddress): Promise<void> {
    await loaded;
    return choose({ input, output, devices: { ...status.value.devices, [output]: assignment } });
  }

  const changeLink = (changes: Partial<Link>): Promise<void> =>
    assign(connected.value!.device, { ...connected.value!.link, ...changes });

  /** If the input and the output were the same device's, the input follows the output. */
  function chooseOutput(name: string): Promise<void> {
    const { input, output, inputs } = status.value;
    const follows = input !== '' && input === output && inputs.includes(name);
    return choose(follows ? { input: name, output: name } : { output: name });
  }

  onEvent('midi-status', (event) => applyStatus(event.status));
  onEvent('midi', ({ traffic, state, error }) => {
    isPlaying.value = state.isPlaying;
    if (traffic.length > 0) log.value = [...traffic.toReversed(), ...log.value].slice(0, MAX_LOGGED);
    if (error) useNotices().show(error, true);
  });
  /** Resolves once the stored choice is known, which a new choice must build on. */
  const loaded = service.midiStatus().then(applyStatus);
  return { status, connected, allowsUnconfirmed, isPlaying, log, choose, chooseOutput, assign, connect, changeLink };
});

/**
 * Reports keys of the MIDI input while `element` is visible. A release has the velocity 0, and is reported even if it
 * is not visible.
 */
export function onMidiKey(
  element: Readonly<Ref<Element | null>>,
  handle: (note: number, velocity: number) => unknown,
): void {
  useMidi();
  const stop = onEvent('midi', ({ traffic }) => {
    for (const { bytes } of traffic.filter(({ direction }) => direction === 'in'))
      if (isNoteOff(bytes)) handle(bytes[1]!, 0);
      else if (isNoteOn(bytes) && element.value?.checkVisibility()) handle(bytes[1]!, bytes[2]!);
  });
  onUnmounted(stop);
}

<script setup lang="ts">
/** The ports, and a monitor of what passes through them. */
import { hexBytes } from '../../../core/base/text/wording';
import { describeFor } from '../../../core/devices/describe-message';
import { showBytes } from '../../../core/midi/monitor';
import type { MidiTraffic } from '../../../main/service/api';
import type { MenuEntry } from '../../base/commands';
import DevicePicker from '../../midi/DevicePicker.vue';
import { useMidi } from '../../midi/midi';
import PortPicker from '../../midi/PortPicker.vue';
import { SHELL_COMMANDS } from '../../shell/shell-commands';
import CheckField from '../../widgets/CheckField.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import { copyTextEntry, menuEntry } from '../../widgets/menu-entries';
import VirtualList from '../../widgets/VirtualList.vue';
import { OPEN_DEVICES } from './devices-tab';

const midi = useMidi();
const clock = new Intl.DateTimeFormat('en-GB', { minute: '2-digit', second: '2-digit', fractionalSecondDigits: 3 });

/** The list cuts a long message short, and a copy has all of it. */
const asText = ({ time, direction, bytes }: MidiTraffic): string =>
  `${clock.format(time)} ${direction} ${hexBytes(bytes)}`;

const menuOf = (message: MidiTraffic | undefined): MenuEntry[] => [
  message ? copyTextEntry('Copy the Bytes', hexBytes(message.bytes)) : null,
  message
    ? { label: 'Copy All Messages', run: () => navigator.clipboard.writeText(midi.log.map(asText).join('\n')) }
    : null,
  menuEntry('Clear', () => (midi.log = [])),
];
</script>

<template>
  <div class="row toolbar">
    <span class="dim">In</span><PortPicker side="input" /> <span class="dim">Out</span><PortPicker side="output" />
    <DevicePicker />
    <CheckField label="Send clock" :value="midi.status.sendsClock" @change="midi.choose({ sendsClock: $event })" />
    <span class="grow" />
    <CommandButton :command="OPEN_DEVICES" text="Devices" />
    <button class="button" @click="midi.log = []">Clear</button>
    <CommandButton :command="SHELL_COMMANDS.panic" text="Panic" />
  </div>
  <VirtualList label="MIDI messages" :items="midi.log" :row-height="20" :menu-of="menuOf">
    <template #default="{ item }">
      <div class="row mono message">
        <span class="dim">{{ clock.format(item.time) }}</span>
        <span class="direction">{{ item.direction }}</span>
        <span class="words clip">{{ describeFor(midi.connected?.device, item.bytes) }}</span>
        <span class="dim grow clip">{{ showBytes(item.bytes) }}</span>
      </div>
    </template>
    <template #empty>Messages to and from the chosen ports are shown here, except clock and active sensing.</template>
  </VirtualList>
</template>

<style scoped>
.message {
  height: 20px;
  padding: 0 10px;
}
.direction {
  width: 4ch;
}
.words {
  width: 52ch;
}
</style>

<script setup lang="ts">
import { ref, useTemplateRef } from 'vue';
import { hexBytes } from '../../../core/base/text/wording';
import { MAX_VOLUME } from '../../../core/formats/dcs/board/mixer';
import { useRefusal } from '../../widgets/refusal';
import type { LiveBoard } from './live-board';

const SET_VOLUME = [0x55, 0xaa];
/** This matches pairs of hexadecimal digits, in groups that a space or a dollar sign parts. */
const HEX_BYTES = /^(\$?([\da-f]{2})+)(\s*\$([\da-f]{2})+|\s+([\da-f]{2})+)*$/i;

/** Unlike `board.send`, `send` first loads the newest chips into the board. */
const { board, send } = defineProps<{ board: LiveBoard; send: (bytes: readonly number[]) => Promise<void> }>();
const command = ref('');
const refusal = useRefusal(useTemplateRef('field'));

function checkCommand(): void {
  if (!HEX_BYTES.test(command.value.trim())) throw new Error('Give whole bytes in hexadecimal, like 00 01.');
}

async function sendTyped(): Promise<void> {
  if (await refusal.attempt(checkCommand))
    await send(command.value.match(/[\da-f]{2}/gi)!.map((byte) => parseInt(byte, 16)));
}

function clearCommand(): void {
  command.value = '';
  refusal.clear();
}

/** The volume goes to the board without loading newer chips, so that whatever is playing goes on. */
function setVolume({ target }: Event): Promise<void> {
  const volume = (target as HTMLInputElement).valueAsNumber;
  board.volume.value = volume;
  const bytes = [...SET_VOLUME, volume, volume ^ 0xff];
  return board.hasSet ? board.send(bytes) : send(bytes);
}
</script>

<template>
  <div class="port column">
    <form class="row" @submit.prevent="sendTyped">
      <input
        ref="field"
        v-model="command"
        class="field mono command"
        aria-label="Command in hexadecimal"
        placeholder="00 01"
        title="Whole bytes in hexadecimal, like 00 01 or 55 AA 80 7F"
        @input="refusal.clear()"
        @keydown.escape="clearCommand"
      />
      <button class="button">Send</button>
      <label class="row grow dim"
        >Volume
        <input class="grow" type="range" min="0" :max="MAX_VOLUME" :value="board.volume.value" @input="setVolume"
      /></label>
      <strong
        v-if="board.isOverflowing.value"
        class="error"
        role="alert"
        title="The mix is too loud for the board. Lower the mixing levels."
        >Clip</strong
      >
    </form>
    <div class="log mono" role="log" aria-label="Data port" tabindex="0">
      <div
        v-for="{ id, direction, bytes, time } in board.log.value"
        :key="id"
        :class="{ good: direction === 'from the board' }"
      >
        <span class="dim"
          >{{ time.toTimeString().slice(0, 8) }}.{{ String(time.getMilliseconds()).padStart(3, '0') }}</span
        >
        {{ hexBytes(bytes) }} <span class="dim">{{ direction }}</span>
      </div>
      <span v-if="board.log.value.length === 0" class="dim">Data-port traffic appears here.</span>
    </div>
  </div>
</template>

<style scoped>
.port {
  flex: none;
  gap: 6px;
  padding: 8px 10px;
  border-top: 1px solid var(--line);
}
.command {
  width: 110px;
}
.log {
  display: flex;
  /* The newest is first, and so at the bottom, where the scroll stays. */
  flex-direction: column-reverse;
  height: clamp(40px, 9vh, 140px);
  padding: 3px 8px;
  overflow: auto;
  border-radius: 5px;
  background: var(--page);
  font-size: 11px;
}
</style>

<script setup lang="ts" generic="Name extends string">
const { names } = defineProps<{ names: readonly Name[]; label: string }>();
const chosen = defineModel<Name>({ required: true });

function step(by: number, { currentTarget }: Event): void {
  const index = (names.indexOf(chosen.value) + by + names.length) % names.length;
  chosen.value = names[index]!;
  (currentTarget as Element).querySelectorAll('button')[index]!.focus();
}
</script>

<template>
  <div
    class="strip"
    role="tablist"
    :aria-label="label"
    @keydown.left="step(-1, $event)"
    @keydown.right="step(1, $event)"
  >
    <button
      v-for="name in names"
      :key="name"
      class="heading"
      role="tab"
      :aria-selected="name === chosen"
      :tabindex="name === chosen ? 0 : -1"
      @click="chosen = name"
    >
      {{ name }}
    </button>
  </div>
</template>

<style scoped>
.strip {
  display: flex;
  padding: 0 4px;
}
button {
  height: 30px;
  padding: 0 8px;
  border: none;
  background: none;
  font-family: inherit;
  cursor: pointer;
}
button[aria-selected='true'] {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--text);
}
</style>

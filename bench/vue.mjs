// A Vue project whose components need @vitejs/plugin-vue, under tmock and under Vitest with its defaults.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compare } from './measure.mjs';
import { installInto, tmockBin } from './peers.mjs';

const folder = fileURLToPath(new URL('.work/vue', import.meta.url));
const PACKAGES = { vitest: '4.1', vite: '7', jsdom: '26', vue: '3', '@vitejs/plugin-vue': '6', '@vue/test-utils': '2' };
const FILES = 40;
const TESTS_PER_FILE = 5;

const CONFIG = `import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vitest/config';
export default defineConfig({ plugins: [vue()], test: { environment: 'jsdom' } });
`;

const BUTTON = `<script setup lang="ts">
defineProps<{ disabled?: boolean }>();
</script>
<template><button :disabled="disabled"><slot /></button></template>
<style scoped>button { color: teal }</style>
`;

const component = (n) => `<script setup lang="ts">
import { computed, ref } from 'vue';
import BaseButton from './BaseButton.vue';
const props = defineProps<{ items: string[] }>();
const emit = defineEmits<{ picked: [item: string] }>();
const query = ref('');
const shown = computed(() => props.items.filter((item) => item.includes(query.value)));
</script>
<template>
  <section>
    <h2>List ${n}</h2>
    <input v-model="query" />
    <ul v-if="shown.length">
      <li v-for="item in shown" :key="item"><BaseButton @click="emit('picked', item)">{{ item }}</BaseButton></li>
    </ul>
    <p v-else>Nothing found</p>
  </section>
</template>
<style scoped>h2 { margin: ${n}px }</style>
`;

const tests = (n) => `import { mount } from '@vue/test-utils';
import { expect, test } from 'vitest';
import List from './List${n}.vue';
const open = (items = ['tea', 'coffee', 'cocoa']) => mount(List, { props: { items } });
test('has a title', () => expect(open().get('h2').text()).toBe('List ${n}'));
test('lists the items', () => expect(open().findAll('li')).toHaveLength(3));
test('says when it is empty', () => expect(open([]).text()).toContain('Nothing found'));
test('filters', async () => {
  const list = open();
  await list.get('input').setValue('co');
  expect(list.findAll('li')).toHaveLength(2);
});
test('tells of a click', async () => {
  const list = open();
  await list.get('button').trigger('click');
  expect(list.emitted('picked')).toEqual([['tea']]);
});
`;

export function vueProject(rounds) {
  installInto(folder, PACKAGES, { type: 'module' });
  mkdirSync(join(folder, 'src'), { recursive: true });
  writeFileSync(join(folder, 'vite.config.ts'), CONFIG);
  writeFileSync(join(folder, 'src/BaseButton.vue'), BUTTON);
  for (let n = 0; n < FILES; n++) {
    writeFileSync(join(folder, `src/List${n}.vue`), component(n));
    writeFileSync(join(folder, `src/List${n}.test.ts`), tests(n));
  }

  const common = { cwd: folder, mustPrint: `${FILES * TESTS_PER_FILE} passed` };
  const warm = { ...common, label: 'tmock', command: [process.execPath, tmockBin, 'run'], warmUps: 2 };
  const before = () => rmSync(join(folder, 'node_modules/.cache/tmock'), { recursive: true, force: true });
  const command = [process.execPath, join(folder, 'node_modules/vitest/vitest.mjs'), 'run'];
  const vitest = { ...common, label: 'Vitest with its defaults', command, warmUps: 0 };
  compare(`Vue, ${FILES} files, warm cache`, [warm, { ...vitest, target: 0.25 }], rounds);
  const cold = { ...warm, label: 'tmock, cache deleted', before, warmUps: 0 };
  compare(`Vue, ${FILES} files, cold cache`, [cold, { ...vitest, target: 1 }], rounds);
}

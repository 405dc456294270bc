// Runs plug-ins in each major version of Vite, and checks that a warm run sees every edit and starts Vite for no less.
// node scripts/check-transforms.mjs [FOLDER_OF_VITE…]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installInto, tmockBin } from '../bench/peers.mjs';

const PLUGINS = `import { appendFileSync, readFileSync } from 'node:fs';
const titles = new Map();
export const plugins = [{
  name: 'pages',
  config() { process.env.FROM_HOOK = 'set'; return { define: { __HOOKED__: 'true' } }; },
  buildStart() { appendFileSync('../starts', 'started'); },
  resolveId: (id) => (id.startsWith('title:') ? '\\0' + id : null),
  load: (id) => (id.startsWith('\\0title:') ? 'export default ' + JSON.stringify(titles.get(id.slice(7))) : null),
  transform(text, id, { ssr } = {}) {
    if (id.endsWith('bad.page')) this.error('No title.');
    if (id.endsWith('.svg?size')) return 'export default ' + readFileSync(id.slice(0, -5)).length;
    if (!id.endsWith('.page')) return null;
    titles.set('page', text);
    const more = JSON.stringify([readFileSync('footer.txt', 'utf8'), process.env.TONE, Boolean(ssr)]);
    return 'import title from "title:page"; export default [title, ...' + more + '];';
  },
}];`;

const reporting = (name) => `import { writeFileSync } from 'node:fs';
import { test } from 'vitest';
import page from './home.page';
import size from './logo.svg?size';
import url from './logo.svg';
import text from './footer.txt?raw';
import data from './data.json';
import styles from './card.module.css';
const steps: string[] = Object.keys(import.meta.glob('./steps/*.js'));
const seen = [...page, size, url, text, data.n, Object.keys(styles), steps.length, __HOOKED__, process.env.FROM_HOOK];
test('reports', () => writeFileSync('../${name}', seen.join()));`;

const FILES = {
  'package.json': '{ "type": "module" }',
  'vitest.config.js': `import { plugins } from './plugins.js';
    export default { test: { css: true, projects: [{ extends: true, plugins, test: { name: 'app' } }] } };`,
  'plugins.js': PLUGINS,
  'server.test.ts': reporting('server'),
  'dom.test.ts': `// @vitest-environment jsdom\n${reporting('dom')}`,
  'home.page': 'Home',
  'bad.page': '',
  'footer.txt': 'Bye',
  'logo.svg': '<svg/>',
  'data.json': '{ "n": 1 }',
  'card.module.css': '.card { color: teal }',
  'steps/a.js': '',
};

function check(vite) {
  const outer = mkdtempSync(join(tmpdir(), 'tmock-transforms-'));
  const cwd = join(outer, 'project');
  const run = (files, TONE = 'soft') => {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text);
    }
    rmSync(join(outer, 'starts'), { force: true });
    const options = { cwd, env: { ...process.env, TONE }, encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(process.execPath, [tmockBin, 'run', '--workers', '1'], options);
    return { status, output: stdout + stderr, hasStarted: existsSync(join(outer, 'starts')) };
  };
  const expect = (result, hasStarted, seen) => {
    assert.equal(result.status, 0, result.output);
    assert.equal(readFileSync(join(outer, 'server'), 'utf8'), `${seen.replace('SSR', true)},true,set`);
    assert.equal(readFileSync(join(outer, 'dom'), 'utf8'), `${seen.replace('SSR', false)},true,set`);
    assert.equal(result.hasStarted, hasStarted, `Vite must ${hasStarted ? '' : 'not '}start for ${seen}`);
  };
  mkdirSync(join(cwd, 'node_modules'), { recursive: true });
  symlinkSync(vite, join(cwd, 'node_modules/vite'));
  symlinkSync(fileURLToPath(new URL('../node_modules/jsdom', import.meta.url)), join(cwd, 'node_modules/jsdom'));

  expect(run(FILES), true, 'Home,Bye,soft,SSR,6,/logo.svg,Bye,1,card,1');
  expect(run({}), false, 'Home,Bye,soft,SSR,6,/logo.svg,Bye,1,card,1');
  expect(run({ 'home.page': 'Start' }), true, 'Start,Bye,soft,SSR,6,/logo.svg,Bye,1,card,1');
  expect(run({ 'steps/b.js': '' }), true, 'Start,Bye,soft,SSR,6,/logo.svg,Bye,1,card,2');
  expect(run({ 'footer.txt': 'End' }), true, 'Start,End,soft,SSR,6,/logo.svg,End,1,card,2');
  expect(run({}, 'loud'), true, 'Start,End,loud,SSR,6,/logo.svg,End,1,card,2');
  const { output } = run({ 'bad.test.js': "import './bad.page';" }, 'loud');
  assert.match(output, /The plug-in "pages" failed on bad\.page: No title\..*2 passed, 1 failed/s);
  rmSync(outer, { recursive: true });
}

function installed(major) {
  const folder = fileURLToPath(new URL(`../bench/.work/vite-${major}`, import.meta.url));
  installInto(folder, { vite: major });
  return join(folder, 'node_modules/vite');
}

const given = process.argv.slice(2).map((path) => resolve(path));
for (const vite of given.length > 0 ? given : ['5', '6', '7', '8'].map(installed)) {
  check(vite);
  console.log(`Vite ${JSON.parse(readFileSync(join(vite, 'package.json'), 'utf8')).version}: all hold`);
}

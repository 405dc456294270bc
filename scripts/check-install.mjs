// Installs tmock as users do, outside the checkout, and runs it. It downloads packages, so it is not part of `npm test`.
// It takes what is committed: node scripts/check-install.mjs [NODE_MAJOR…]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'tmock-install-'));
const majors = process.argv.length > 2 ? process.argv.slice(2) : ['20', '22', '24', '26'];

function run(cwd, [program, ...args], binDir, status = 0) {
  const PATH = binDir ? `${binDir}${delimiter}${process.env.PATH}` : process.env.PATH;
  const result = spawnSync(program, args, { cwd, encoding: 'utf8', env: { ...process.env, PATH, NO_COLOR: '1' } });
  assert.equal(result.status, status, `${program} ${args.join(' ')} in ${cwd}\n${result.stdout}${result.stderr}`);
  return result;
}

function project(name, files) {
  const dir = join(scratch, name);
  mkdirSync(dir);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(dir, file), text);
  return dir;
}

/** Installs a package into a folder of its own, and gives the folder of its commands. */
function tool(name, spec) {
  const dir = project(name, { 'package.json': '{}' });
  run(dir, ['npm', 'install', spec]);
  return join(dir, 'node_modules', '.bin');
}

const FILES = {
  'tmock.config.ts': "import { defineConfig } from 'tmock';\nexport default defineConfig({ timeout: 60_000 });\n",
  'bank.ts': 'export enum Kind { Card }\nexport interface Bank { charge(kind: Kind): Promise<number> }\n',
  'native.test.ts': `import { expectCall, expectEq, fakeClock, mock, resolves, test } from 'tmock';
import { type Bank, Kind } from './bank.js';
test('Mocks', async () => {
  fakeClock();
  const bank = mock<Bank>();
  expectCall(bank.charge).with(Kind.Card).willOnce(resolves(7)).within(10);
  expectEq(await bank.charge(Kind.Card), 7);
});\n`,
  'compat.test.ts': `// @tmock isolate=process
import { expect, test, vi } from 'tmock/compat';
test('Expects', () => expect(vi.fn(() => 1)()).toBe(1));\n`,
};

const README_EXAMPLE = /```ts file=(\S+)\n([\s\S]*?)```/.exec(readFileSync(join(root, 'README.md'), 'utf8'));

/** Each has the packages that it needs beside tmock, and one test that passes or, with `status`, fails. */
const SUITES = {
  readme: { packages: [], status: 1, files: { 'package.json': '{}', [README_EXAMPLE[1]]: README_EXAMPLE[2] } },
  jest: {
    packages: ['jest@30'],
    files: {
      'package.json': '{ "scripts": { "test": "jest" } }',
      'rate.js': 'module.exports = () => 1;',
      'rate.test.js': `const rate = require('./rate');
jest.mock('./rate', () => jest.fn(() => 2));
test('is mocked', () => expect(rate()).toBe(2));`,
    },
  },
  vue: {
    packages: ['vitest@4', 'vite@7', 'vue@3', '@vitejs/plugin-vue@6', '@vue/test-utils@2', 'jsdom@26'],
    files: {
      'package.json': '{ "type": "module", "scripts": { "test": "vitest" } }',
      'vite.config.js': `import vue from '@vitejs/plugin-vue';
export default { plugins: [vue()], test: { environment: 'jsdom' } };`,
      'Hello.vue': `<script setup>defineProps(['name']);</script><template><b>Hello, {{ name }}</b></template>`,
      'hello.test.js': `import { mount } from '@vue/test-utils';
import { expect, test } from 'vitest';
import Hello from './Hello.vue';
test('greets', () => expect(mount(Hello, { props: { name: 'tea' } }).text()).toBe('Hello, tea'));`,
    },
  },
};

/** `dir` has only tmock installed, by npm. esbuild's program has two names, and counts once. */
function checkSize(dir) {
  const packages = Object.keys(JSON.parse(readFileSync(join(dir, 'node_modules/.package-lock.json'))).packages).length;
  const names = readdirSync(join(dir, 'node_modules'), { recursive: true });
  const files = names.map((name) => lstatSync(join(dir, 'node_modules', name))).filter((stats) => stats.isFile());
  const bytes = [...new Map(files.map(({ ino, size }) => [ino, size])).values()].reduce((sum, size) => sum + size);
  console.log(`${packages} packages, ${(bytes / 1e6).toFixed(1)} MB`);
  assert.ok(packages <= 40 && bytes <= 25e6, 'The limits are 40 packages and 25 MB.');
}

/** tmock's own declarations are checked too, with and without Node's types. */
function checkTypes(dir, tsc) {
  for (const [module, moduleResolution, types] of [
    ['nodenext', 'nodenext', ['node']],
    ['esnext', 'bundler', []],
  ]) {
    const strictly = { target: 'es2022', lib: ['es2022'], strict: true, skipLibCheck: false, noEmit: true };
    const compilerOptions = { module, moduleResolution, types, ...strictly };
    writeFileSync(join(dir, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    run(dir, [tsc, '-p', '.']);
  }
}

try {
  run(scratch, ['git', 'clone', '--quiet', root, 'clone']);
  run(join(scratch, 'clone'), ['npm', 'ci']);
  const [{ filename, files }] = JSON.parse(
    run(join(scratch, 'clone'), ['npm', 'pack', '--json', '--ignore-scripts']).stdout,
  );
  assert.deepEqual(
    files
      .map(({ path }) => path)
      .filter((path) => !path.startsWith('dist/'))
      .sort(),
    ['LICENSE', 'README.md', 'package.json'],
  );
  assert.ok(files.some(({ path }) => path === 'dist/THIRD-PARTY-LICENSES.txt'));

  const sources = { tarball: join(scratch, 'clone', filename), git: `git+${pathToFileURL(join(scratch, 'clone'))}` };
  const managers = {
    npm: ['npm', 'install'],
    pnpm: [join(tool('pnpm', 'pnpm@10'), 'pnpm'), 'add', '--config.dangerouslyAllowAllBuilds=true'],
  };
  const compilers = [join(root, 'node_modules', '.bin'), tool('typescript-5', 'typescript@5')];
  const nodes = majors.map((major) => [major, tool(`node-${major}`, `node@${major}`)]);

  for (const [manager, install] of Object.entries(managers))
    for (const [source, spec] of Object.entries(sources))
      for (const [name, { packages, files, status = 0 }] of Object.entries(SUITES)) {
        const dir = project(`${manager}-${source}-${name}`, files);
        run(dir, [...install, '--save-dev', spec, ...packages]);
        if (manager === 'npm' && packages.length === 0) checkSize(dir);
        for (const [major, binDir] of nodes) {
          const { stdout } = run(dir, ['npx', '--no', 'tmock', 'run'], binDir, status);
          assert.ok(stdout.endsWith(`\n${1 - status} passed, ${status} failed\n`), stdout);
          console.log(`ok: ${manager}, ${source}, ${name}, Node ${major}`);
        }
      }

  for (const [manager, install] of Object.entries(managers))
    for (const [source, spec] of Object.entries(sources))
      for (const type of ['module', 'commonjs']) {
        const dir = project(`${manager}-${source}-${type}`, { ...FILES, 'package.json': JSON.stringify({ type }) });
        run(dir, [...install, '--save-dev', spec, '@types/node@20']);
        assert.ok(existsSync(join(dir, 'node_modules', '.bin', 'tmock')), 'tmock was not installed');
        for (const binDir of compilers) checkTypes(dir, join(binDir, 'tsc'));
        for (const [major, binDir] of nodes) {
          const { stdout, stderr } = run(dir, ['npx', '--no', 'tmock', 'run'], binDir);
          assert.ok(stdout.endsWith('\n2 passed, 0 failed\n'), stdout);
          assert.doesNotMatch(stdout + stderr, /warning|stderr/i);
          console.log(`ok: ${manager}, ${source}, ${type}, Node ${major}`);
        }
      }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

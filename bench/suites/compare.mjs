// Runs real suites under their own runner and under tmock, and compares the verdict of each test.
// Usage: node bench/suites/compare.mjs [NAME…]. The suites are installed under bench/.work/ on first use.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SUITES } from './suites.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const OWN_COMMANDS = {
  jest: ['node_modules/jest/bin/jest.js', '--json', '--outputFile=own.json'],
  vitest: ['node_modules/vitest/vitest.mjs', 'run', '--reporter=json', '--outputFile=own.json'],
};

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function install(name, { version, take, dependencies, files }, dir) {
  mkdirSync(dir, { recursive: true });
  const manifest = { private: true, devDependencies: { [name]: version, ...dependencies } };
  writeFileSync(join(dir, 'package.json'), JSON.stringify(manifest));
  const command = 'npm install --ignore-scripts --legacy-peer-deps --no-audit --no-fund';
  if (spawnSync(command, { cwd: dir, shell: true, stdio: 'inherit' }).status !== 0)
    throw new Error(`${name} could not be installed.`);
  const source = join(dir, 'node_modules', name);
  const { type, jest } = readJson(join(source, 'package.json'));
  writeFileSync(join(dir, 'package.json'), JSON.stringify({ ...manifest, type, jest }));
  for (const [path, text] of Object.entries(files)) writeFileSync(join(dir, path), text);
  for (const path of take) cpSync(join(source, path), join(dir, path), { recursive: true });
}

/** The text of the report that the command wrote, and how many seconds it took. */
function run(args, report, dir) {
  rmSync(join(dir, report), { force: true });
  // With CI set neither runner writes snapshots. One suite writes to the user's configuration folder.
  const env = { ...process.env, CI: '1', XDG_CONFIG_HOME: join(dir, '.config') };
  const started = performance.now();
  spawnSync(process.execPath, args, { cwd: dir, env, stdio: 'ignore' });
  return { seconds: ((performance.now() - started) / 1000).toFixed(1), text: readFileSync(join(dir, report), 'utf8') };
}

/** Pairs of a test's file and name, and its verdict. */
function ownVerdicts(text, dir) {
  return JSON.parse(text).testResults.flatMap(({ name, assertionResults }) => {
    const file = relative(dir, name).replaceAll(sep, '/');
    if (assertionResults.length === 0) return [[`${file} (the file)`, 'failed']];
    return assertionResults.map(({ ancestorTitles, title, status }) => [
      `${file} ${[...ancestorTitles, title].join('.')}`,
      status === 'passed' || status === 'failed' ? status : 'skipped',
    ]);
  });
}

function tmockVerdicts(text) {
  const byId = new Map();
  for (const { type, test, status = 'failed', willRetry } of text.trim().split('\n').map(JSON.parse)) {
    if ((type !== 'testEnd' && type !== 'lateFailure') || willRetry) continue;
    const fileSuite = `${test.file.split('/').at(-1).split('.')[0]}.`;
    const name = test.fullName === test.file ? '(the file)' : test.fullName;
    byId.set(test.id, [
      `${test.file} ${name}`,
      status === 'passed' || status === 'failed' ? status : 'skipped',
      fileSuite,
    ]);
  }
  return [...byId.values()];
}

/** Outside a `describe`, tmock puts the file's name in front of a test's. */
function differences(own, ours) {
  const left = own.map((pair) => pair.join(': '));
  const extra = ours.flatMap(([key, verdict, fileSuite]) => {
    const index = [key, key.replace(` ${fileSuite}`, ' ')]
      .map((name) => left.indexOf(`${name}: ${verdict}`))
      .find((at) => at >= 0);
    if (index === undefined) return `  tmock: ${key}: ${verdict}`;
    left.splice(index, 1);
    return [];
  });
  return [...left.map((line) => `  own:   ${line}`), ...extra];
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES)) {
  const suite = SUITES[name];
  if (!suite) throw new Error(`There is no suite "${name}". Choose from ${Object.keys(SUITES).join(', ')}.`);
  const dir = join(root, 'bench', '.work', 'suites', name.replace(/^@|\//g, '_'));
  if (!existsSync(join(dir, suite.take.at(-1)))) install(name, suite, dir);
  const own = run(OWN_COMMANDS[suite.runner], 'own.json', dir);
  const ours = run([join(root, 'dist', 'tmock.cjs'), 'run', '--output', 'ndjson:tmock.ndjson'], 'tmock.ndjson', dir);
  const expected = ownVerdicts(own.text, dir);
  const found = differences(expected, tmockVerdicts(ours.text));
  const passed = expected.filter(([, verdict]) => verdict === 'passed').length;
  console.log(
    `${name} ${suite.version}: ${passed} of ${expected.length} pass under ${suite.runner} (${own.seconds} s).`,
  );
  console.log(
    `  tmock (${ours.seconds} s): ${found.length === 0 ? 'the same verdicts' : `differs\n${found.join('\n')}`}`,
  );
  if (found.length > 0 || passed === 0) process.exitCode = 1;
}

// Runs `tmock compare` on real suites that ship inside npm packages.
// Usage: node bench/suites/packages.mjs [NAME…]. The suites are installed under bench/.work/ on first use.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SUITES } from './suites.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));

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

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES)) {
  const suite = SUITES[name];
  if (!suite) throw new Error(`There is no suite "${name}". Choose from ${Object.keys(SUITES).join(', ')}.`);
  const dir = join(root, 'bench', '.work', 'suites', name.replace(/^@|\//g, '_'));
  if (!existsSync(join(dir, suite.take.at(-1)))) install(name, suite, dir);
  // With CI set neither runner writes snapshots. One suite writes to the user's configuration folder.
  const env = { ...process.env, CI: '1', XDG_CONFIG_HOME: join(dir, '.config') };
  console.log(`\n${name} ${suite.version}`);
  const args = [join(root, 'dist', 'tmock.cjs'), 'compare'];
  if (spawnSync(process.execPath, args, { cwd: dir, env, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}

// Measures one project with tmock, and with c8 over tsx and node:test. Fails unless every line gets the same verdict.
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tsImport } from 'tsx/esm/api';

const C8 = 'c8@12.0.0';
const root = fileURLToPath(new URL('..', import.meta.url));
const { parseLcov, shop, uncoveredLines } = await tsImport('../test/coverage/shop.ts', import.meta.url);

function installC8() {
  const folder = join(root, 'bench', '.work', 'c8');
  const bin = join(folder, 'node_modules', 'c8', 'bin', 'c8.js');
  if (existsSync(bin)) return bin;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  execSync(`npm install --ignore-scripts ${C8}`, { cwd: folder, stdio: 'inherit' });
  return bin;
}

function lcovOf(files, args) {
  const cwd = mkdtempSync(join(tmpdir(), 'tmock-c8-'));
  try {
    for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text);
    }
    execFileSync(process.execPath, args, { cwd });
    return readFileSync(join(cwd, 'coverage', 'lcov.info'), 'utf8');
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const tests = Object.keys(shop()).filter((name) => name.endsWith('.test.ts'));
const ours = lcovOf(shop(), [join(root, 'dist', 'tmock.cjs'), 'run', '--coverage']);
// c8 would count the file of types as uncovered.
const c8 = [installC8(), '--all', '--include=src', '--exclude=src/types.ts', '--reporter=lcovonly'];
const theirs = lcovOf(shop('node:test'), [
  ...c8,
  process.execPath,
  '--import',
  import.meta.resolve('tsx'),
  '--test',
  ...tests,
]);

const describe = (lcov) =>
  Object.fromEntries(
    Object.entries(uncoveredLines(lcov)).map(([file, lines]) => [
      file,
      `${Object.keys(parseLcov(lcov)[file]).length} lines, uncovered: ${lines.join(' ')}`,
    ]),
  );
console.log({ tmock: describe(ours), c8: describe(theirs) });
assert.deepEqual(describe(ours), describe(theirs));
console.log('Every line has the same verdict.');

// Fails if an import goes against the layout: bin → runner → reporters → src/events.ts, and runner/worker → src.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import fastGlob from 'fast-glob';

const SHARED = ['src/events.ts', 'runner/protocol.ts', 'runner/system/'];

/** What each folder may import besides itself. The first entry that matches a file decides. */
const ALLOWED = {
  'bin/': ['runner/'],
  'src/': [],
  'reporters/': ['src/events.ts'],
  'runner/system/': [],
  'runner/entries/': ['runner/system/', 'runner/worker/'],
  'runner/worker/': [...SHARED, 'src/', 'runner/loader/', 'runner/plan/', 'runner/settings/settings.ts'],
  'runner/pool/': SHARED,
  'runner/loader/': [...SHARED, 'src/config.ts', 'src/scope/module-host.ts'],
  'runner/plan/': [...SHARED, 'runner/settings/'],
  'runner/': ['src/events.ts', 'src/config.ts', 'reporters/'],
};

function isAllowed(file, target) {
  const [folder, others] = Object.entries(ALLOWED).find(([prefix]) => file.startsWith(prefix));
  if (folder === 'runner/' && target.startsWith('runner/worker/')) return false;
  return [folder, ...others].some((prefix) => target.startsWith(prefix));
}

const files = fastGlob.sync('{bin,src,runner,reporters}/**/*.{ts,cts}');
const faults = files.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:from |import\(?\s*|require\()'(\.[^']*\.c?ts)'/g)]
    .map(([, specifier]) => posix.join(posix.dirname(file), specifier))
    .filter((target) => !isAllowed(file, target))
    .map((target) => `${file} must not import ${target}`),
);
console.log(faults.join('\n') || `The imports of ${files.length} files go the right way.`);
process.exitCode = faults.length > 0 || files.length === 0 ? 1 : 0;

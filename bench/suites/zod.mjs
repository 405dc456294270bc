// The test suite that ships in zod's package. Run directly, this compares tmock's verdict on each test with Vitest's.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installInto, tmockBin } from '../peers.mjs';

const home = fileURLToPath(new URL('../.work/zod', import.meta.url));
/** For the comparison: on a busy machine, a few tests take longer than the default allows. */
const TIMEOUT = '120000';

/** Installs and copies the suite. Both commands exit with 1, because a few files need packages that are not there. */
export function zodSuite(variant = '') {
  const folder = home + variant;
  installInto(folder, { zod: '4.6.7', vitest: '4.1' }, { type: 'module', tmock: {} });
  rmSync(join(folder, 'src'), { recursive: true, force: true });
  cpSync(join(folder, 'node_modules', 'zod', 'src'), join(folder, 'src'), { recursive: true });
  // Neither runner may find a configuration in the folders above.
  writeFileSync(join(folder, 'vitest.config.mjs'), 'export default {};\n');
  writeFileSync(join(folder, 'tsconfig.json'), '{ "compilerOptions": { "target": "es2022" } }\n');
  const vitest = join(folder, 'node_modules', 'vitest', 'vitest.mjs');
  return {
    folder,
    commands: {
      tmock: [process.execPath, tmockBin, 'run', '--workers', '2'],
      vitest: [process.execPath, vitest, 'run', '--maxWorkers', '2'],
    },
  };
}

/** Runs a command that writes `report`, and gives that file's text. */
function reportOf([program, ...args], report) {
  rmSync(join(home, report), { force: true });
  spawnSync(program, args, { cwd: home, stdio: ['ignore', 'ignore', 'inherit'] });
  return readFileSync(join(home, report), 'utf8');
}

// Both give `[file, place of the test in it, name, verdict]`. A file that fails as a whole has the place -1.

function vitestVerdicts(command) {
  const report = reportOf([...command, '--reporter', 'json', '--outputFile', 'vitest.json'], 'vitest.json');
  return JSON.parse(report).testResults.flatMap(({ name, status, assertionResults }) => {
    const file = relative(home, name).replaceAll(sep, '/');
    if (assertionResults.length === 0) return [[file, -1, '(file)', status]];
    return assertionResults.map((test, index) => [file, index, test.title, test.status]);
  });
}

function tmockVerdicts(command) {
  const lines = reportOf([...command, '--output', 'ndjson:tmock.ndjson'], 'tmock.ndjson')
    .trim()
    .split('\n');
  return lines
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type === 'testEnd' || type === 'lateFailure')
    .map(({ test, status = 'failed' }) => [test.file, test.index, test.name, status]);
}

function compareVerdicts() {
  const { commands } = zodSuite();
  const [theirs, ours] = [
    vitestVerdicts([...commands.vitest, '--testTimeout', TIMEOUT]),
    tmockVerdicts([...commands.tmock, '--timeout', TIMEOUT]),
  ].map((verdicts) => new Map(verdicts.map(([file, index, name, verdict]) => [`${file} #${index} ${name}`, verdict])));
  const differing = [...new Set([...theirs.keys(), ...ours.keys()])].filter((key) => theirs.get(key) !== ours.get(key));
  for (const key of differing) console.log(`${key}: Vitest ${theirs.get(key)}, tmock ${ours.get(key)}`);
  for (const [runner, verdicts] of Object.entries({ Vitest: theirs, tmock: ours })) {
    const count = (wanted) => [...verdicts.values()].filter((verdict) => verdict === wanted).length;
    console.log(`${runner}: ${count('passed')} passed, ${count('failed')} failed, of ${verdicts.size}`);
  }
  console.log(`${differing.length} verdicts differ.`);
  process.exitCode = differing.length > 0 || ours.size === 0 ? 1 : 0;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) compareVerdicts();

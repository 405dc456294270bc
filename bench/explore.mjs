// What `explore` costs: orders a second, memory, and a suite that has nothing to choose.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, median, peakMegabytes, runOnce } from './measure.mjs';
import { peersDir, tmockBin, workload } from './peers.mjs';

/** Five calls at once have 120 orders. */
const ORDERS_OF_FIVE = 120;
const TESTS = 100;

function source(calls, tests, explore) {
  return `import { expectCall, expectEq, mock, test } from 'tmock';
const ids = Array.from({ length: ${calls} }, (_, id) => id);
async function loadsAll() {
  const api = mock('api');
  expectCall(api.load).times(ids.length).willRepeatedly(async (id) => id);
  expectEq(await Promise.all(ids.map((id) => api.load(id))), ids);
}
for (let number = 0; number < ${tests}; number++) test('Loads' + number, { explore: ${JSON.stringify(explore)} }, loadsAll);
`;
}

function project(name, text, mustPrint) {
  const cwd = join(peersDir, `explore-${name}`);
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(cwd, 'load.test.js'), text);
  const command = [process.execPath, tmockBin, 'run', '--workers', '1', '--reporter', 'brief'];
  return { label: name, cwd, command, mustPrint, warmUps: 1 };
}

/** Both rates include the start of the command line. */
function ordersPerSecond(rounds) {
  const runs = TESTS * ORDERS_OF_FIVE;
  const explored = project('orders', source(5, TESTS, true), `${runs} orders ran`);
  const plain = project('plain', source(5, runs, false), `${runs} passed, 0 failed`);
  const times = Array.from({ length: rounds + 1 }, () => [runOnce(explored).seconds, runOnce(plain).seconds]).slice(1);
  const [orders, plainRuns] = [0, 1].map((side) => runs / median(times.map((pair) => pair[side])));
  console.log('\nA test with five calls, one worker');
  console.log(`  ${orders.toFixed(0)} orders a second (target 2,000), ${plainRuns.toFixed(0)} plain runs a second`);
  console.log(`  an order costs ${(plainRuns / orders).toFixed(2)} plain runs`);
}

function memory() {
  const [more, less] = [100_000, 1000].map((orders) =>
    peakMegabytes(project(`memory-${orders}`, source(9, 1, { orders }), `${orders} orders ran`)),
  );
  console.log('\nA test with nine calls, 100,000 orders against 1,000');
  console.log(
    `  peak memory: ${more.toFixed(0)} MB against ${less.toFixed(0)}, ratio ${(more / less).toFixed(2)} (target 2)`,
  );
}

export function exploring(rounds) {
  ordersPerSecond(Math.ceil(rounds / 2));
  memory();
  const plain = workload('tmock', 200, 'tmock');
  const explored = { ...plain, label: 'tmock --explore', command: [...plain.command, '--explore'] };
  compare('200 files, 4,000 tests, with --explore', [explored, { ...plain, target: 1.2 }], rounds);
}

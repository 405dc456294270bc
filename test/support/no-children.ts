// The set-up file of `npm run test:unit`. A test is skipped at the moment that it would start a child process.
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import { skip } from 'tmock';

for (const name of ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork'])
  childProcess[name] = () => skip('it starts a child process');
syncBuiltinESMExports();

// A browser is started on behalf of a whole suite, too late to skip one test. A suite that finds no program is skipped.
process.env.PATH = '';

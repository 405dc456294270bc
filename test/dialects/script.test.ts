import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { parse } from 'unbash';
import { execArgvOf } from '../../runner/dialects/common/node-flags.ts';
import { quote } from '../../runner/dialects/common/script/quote.ts';
import { readTestScript } from '../../runner/dialects/common/test-script.ts';
import { Project } from '../support/project.ts';

const RUNNERS: any = [
  { name: 'jest', commands: ['jest', 'react-scripts test'] },
  { name: 'mocha', commands: ['mocha'] },
  { name: 'node', commands: ['node --test'] },
];
const ENV = { ONE: 'one', TWO: 'two  words', STAR: '*.js', EMPTY: '' };
const SEED = { seed: 13, numRuns: 300 };

function read(text: string, scripts = {}, folder = '/nowhere'): any {
  return readTestScript({ folder, scripts: { ...scripts, test: text }, env: ENV, parse }, RUNNERS);
}

const essence = ({ program, args, env, nodeFlags }) => ({ program, args, env, nodeFlags });
const JEST = { program: 'jest', args: [], env: {}, nodeFlags: [] };

describe('The test script', () => {
  const scripts = {
    unit: 'jest --ci',
    'test:a': 'jest a',
    'test:b': 'B=1 jest b',
    'test:b:c': 'jest c',
    lint: 'eslint .',
  };

  test.each([
    ['jest -t "a b" c\\ d', { args: ['-t', 'a b', 'c d'] }],
    ['A=1 B="$A $ONE" jest $A', { env: { A: '1', B: '1 one' } }],
    ['cross-env A=1 "B=b c" env C= jest', { env: { A: '1', B: 'b c', C: '' } }],
    ['export A=1 && B=2; C=3; export C; jest $B', { args: ['2'], env: { A: '1', C: '3' } }],
    ['(export A=1); A=2 echo; jest', {}],
    ['jest ${NONE:-a} ${ONE:-b} ${EMPTY-c} "$PWD"', { args: ['a', 'one', '/nowhere'] }],
    ['A=1 npm run -s unit -- --bail', { args: ['--ci', '--bail'], env: { A: '1' } }],
    ['yarn unit --bail', { args: ['--ci', '--bail'] }],
    ['pnpm run "/^(lint|unit)$/"', { args: ['--ci'] }],
    ['pnpm run unit', { args: ['--ci'] }],
    ['node --run unit', { args: ['--ci'] }],
    ['npx --no-install jest@29 a', { args: ['a'] }],
    ['pnpm exec jest', {}],
    ['yarn jest', {}],
    ['./node_modules/.bin/jest', {}],
    ['node -r ./a.js --expose-gc node_modules/jest/bin/jest.js', { nodeFlags: ['-r', './a.js', '--expose-gc'] }],
    ['node --expose-gc ./node_modules/jest/build/cli.js a', { nodeFlags: ['--expose-gc'], args: ['a'] }],
    ['c8 --reporter text -x a cross-env A=1 jest', { env: { A: '1' } }],
    ['istanbul cover node_modules/.bin/jest -- -i', { args: ['-i'] }],
    ['nyc --require ./a.js jest', { nodeFlags: ['--require', './a.js'] }],
    ['cross-env-shell A=1 "tsc && jest \\$A"', { args: ['1'], env: { A: '1' } }],
    ['set -e; jest 2>&1 | tee log || true', {}],
    ['eslint $(git ls-files) --env jest && jest # --bail', {}],
    ['pnpm -r build && jest', {}],
    ['react-scripts test --ci', { program: 'react-scripts', args: ['test', '--ci'] }],
    ['node --import tsx --test a', { program: 'node', args: ['--import', 'tsx', '--test', 'a'] }],
  ])('is read: %s', (text, expected) => {
    const script = read(text, scripts);
    assert.equal(script.problem, undefined);
    assert.deepEqual(script.commands.map(essence), [{ ...JEST, ...expected }]);
  });

  test.each([
    ['jest $(cat flags)', /only a shell can tell what \$\(cat flags\)/],
    ['A=`date` jest', /only a shell/],
    ['export A=$(date); jest', /only a shell/],
    ['jest $npm_config_flags', /set by the package manager/],
    ['jest "$@"', /parameter of the shell/],
    ['jest ~/tests', /home folder/],
    ['cd packages/a && jest', /"cd packages\/a" changes what follows/],
    ['. ./env.sh && npm run unit', /changes what follows/],
    ['dotenv -e .env -- jest', /does not know how dotenv starts the tests/],
    ['concurrently "npm:test:a" && jest', /concurrently/],
    ['jest && npm test --workspaces', /does not know how npm/],
    ['for a in 1 2; do jest $a; done', /not a plain command/],
    ['if [ -n "$CI" ]; then export A=1; fi; jest', /may change what follows/],
    ['jest || jest --onlyFailures', /runs only if the command before it fails/],
    ['test -n "$A" || export A=1; jest', /holds only if/],
    ['! jest', /not a plain command/],
    ['jest "a', /no valid shell command/],
    ['jest && npm test', /calls itself/],
  ])('is not half read: %s', (text, problem) => {
    const script = read(text, scripts);
    assert.match(script.problem, problem);
    assert.deepEqual(script.commands, []);
  });

  test('gives every start of the runner, and names all else', () => {
    const hooks = { ...scripts, pretest: 'rimraf out', posttest: 'node scripts/more.js' };
    const script = read('run-s lint test:* && echo done && ava && mocha', hooks);
    assert.deepEqual(
      script.commands.map(({ script, text }) => `${script}: ${text}`),
      ['test:a: jest a', 'test:b: B=1 jest b'],
    );
    assert.deepEqual(script.skipped, ['rimraf', 'eslint', 'ava', 'mocha', 'node scripts/more.js']);
    assert.deepEqual(script.otherRunners, ['ava', 'mocha']);
  });

  test('knows which starts wait for a step that it does not run', () => {
    const { commands } = read('rollup -c && jest a && tsc --noEmit && c8 jest b && tsup && jest c && jest d');
    assert.deepEqual(
      commands.map(({ name, after }) => [name, after]),
      [
        ['test', undefined],
        ['test #2', undefined],
        ['test #3', 'tsup'],
        ['test #4', 'tsup'],
      ],
    );
  });

  test.each([
    ['date', false],
    ['docker compose up -d', false],
    ['eslint build', false],
    ['node scripts/build-all.js', true],
    ['vite build', true],
  ])('takes %s between two starts for a build: %s', (step, isBuild) => {
    assert.equal(read(`jest a && ${step} && jest b`).commands[1].after !== undefined, isBuild);
  });

  test('is about no runner if it only hands over to another tool', () => {
    for (const text of ['make test', 'turbo run test', 'playwright test']) {
      const { runner, mentioned, otherRunners } = read(text);
      assert.deepEqual([runner, mentioned, otherRunners], [undefined, undefined, []]);
    }
  });

  test('says nothing once it starts tmock', () => {
    assert.equal(read('jest old && npx tmock run'), undefined);
  });

  test("gives workers Node's flags, but for those that compile", () => {
    const text = `NODE_OPTIONS='--experimental-vm-modules --import=tsx -r "./a b.js"' node --expose-gc node_modules/.bin/jest`;
    assert.deepEqual(execArgvOf(read(text).commands[0]), ['-r', './a b.js', '--expose-gc']);
  });
});

describe('Any test script', () => {
  const anyText = fc.string({ unit: fc.constantFrom(...'ab -=\'"\\$`*?[]{}()|&;<>#~!\n\té😀'), maxLength: 8 });
  const piece = fc.constantFrom(
    ...[
      'a',
      '.js',
      't/',
      '/',
      '*',
      '**/',
      '?',
      '[ab]',
      '[!a]',
      '[',
      '\\*',
      '\\ ',
      "'*'",
      "'a b'",
      '""',
      '"\\$"',
      '=',
      ':',
    ],
    ...['$ONE', '$TWO', '"$TWO"', '${STAR}', '"$STAR"', '${EMPTY}', '${NONE:-a}', '"a\\b"', "'\\'"],
  );
  // No word is a path from the root, or starts a name with a dot, where shells differ.
  const word = fc
    .tuple(fc.constantFrom('', 't/'), fc.array(piece, { minLength: 1, maxLength: 4 }))
    .map(([start, pieces]) => start + pieces.join(''))
    .filter((text) => !/^(""|\$\{EMPTY\}|\$ONE\w+)*\/|\$TWO\//.test(text) && !/(^|\/)(""|\$\{EMPTY\})*\.js/.test(text));
  const FILES = Object.fromEntries(
    ['a.js', 'b.js', 'a b.js', '.a.js', 't/a.js', 't/b/a.js', 't/b/c/a.js'].map((name) => [name, '']),
  );

  test('hands on a quoted word as it is, through any launchers', () => {
    const launchers = fc.array(fc.constantFrom('cross-env A=1', 'env', 'npx', 'pnpm exec', 'c8 -r text'), {
      maxLength: 3,
    });
    const property = fc.property(fc.array(anyText), anyText, launchers, (args, value, before) => {
      const text = [`V=${quote(value)}`, ...before, 'npm run inner --', ...args.map(quote)].join(' ');
      const [command] = read(text, { inner: 'jest' }).commands;
      assert.deepEqual([command.args, command.env.V], [args, value]);
    });
    fc.assert(property, SEED);
  });

  test('expands words as sh does', (t) => {
    if (process.platform === 'win32') t.skip('There is no sh.');
    const { dir } = new Project(FILES);
    const words = fc.sample(word, { ...SEED, numRuns: 1500 });
    const script = `show() { for a; do printf '<%s>' "$a"; done; echo; }\n${words.map((one) => `show ${one}\n`).join('')}`;
    const lines = execFileSync('/bin/sh', {
      input: script,
      cwd: dir,
      env: { ...ENV, LC_ALL: 'C' },
      encoding: 'utf8',
    }).split('\n');
    const understood = words.flatMap((one, index) => {
      const [command] = read(`jest ${one}`, {}, dir).commands;
      return command ? [[one, command.args.map((arg) => `<${arg}>`).join(''), lines[index]]] : [];
    });
    assert.deepEqual(
      understood.filter(([, ours, theirs]) => ours !== theirs),
      [],
    );
    assert.ok(understood.length > 0.9 * words.length);
  });

  test('is recorded in a command that means the same, also with other files and variables', () => {
    const { dir } = new Project(FILES);
    const property = fc.property(word, fc.array(word, { maxLength: 3 }), (value, args) => {
      const text = `export B=${value}; A=${value} npm run inner -- ${args.join(' ')}`;
      const before = readTestScript(
        { folder: '/nowhere', scripts: { test: text, inner: 'jest' }, env: {}, parse },
        RUNNERS,
      );
      const [now] = read(text, { inner: 'jest' }, dir).commands;
      if (!now) return;
      assert.deepEqual(essence(read(now.text, {}, dir).commands[0]), essence(now));
      if (!/\$/.test(args.join('')))
        assert.deepEqual(read(before!.commands[0].text, {}, dir).commands[0].args, now.args);
    });
    fc.assert(property, SEED);
  });

  test('is read or refused, and never loses the runner', () => {
    const token = fc.oneof(
      anyText,
      fc.constantFrom('&&', '||', ';', '|', '(', ')', 'if', 'npx', 'npm run', 'env', 'sh -c', 'a'),
    );
    const property = fc.property(fc.array(token, { maxLength: 5 }), (tokens) => {
      const script = read(`jest ${tokens.join(' ')}`, { a: 'jest' });
      assert.notEqual(script.problem === undefined, script.commands.length === 0);
    });
    fc.assert(property, { ...SEED, numRuns: 2000 });
  });
});

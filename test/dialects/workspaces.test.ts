import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { relative } from 'node:path';
import fc from 'fast-check';
import { describe, mockModule, test } from 'tmock';
import { parse } from 'unbash';
import * as install from '../../runner/system/install.ts';
import { Project } from '../support/project.ts';

// Only the build has these libraries as files of their own.
const require = createRequire(import.meta.url);
mockModule('../../runner/system/install.ts', () => ({
  ...install,
  loadBuiltLibrary: require,
  loadPicomatch: () => require('picomatch'),
}));
const { readTestScript } = await import('../../runner/dialects/common/test-script.ts');
const { patternsFor } = await import('../../runner/dialects/common/monorepo/members.ts');
const { selectsProject } = await import('../../runner/dialects/common/project-names.ts');
const { selectPackages } = await import('../../runner/dialects/common/script/selectors.ts');
const { readToolArguments } = await import('../../runner/dialects/common/script/tool-flags.ts');
const { literal } = await import('../../runner/dialects/common/script/words.ts');

const RUNNERS: any = [{ name: 'jest', commands: ['jest'] }];
const SEED = { seed: 13, numRuns: 300 };
const GLOBS = ['packages/*', 'apps/**', '!packages/skip'];

const manifest = (name, scripts, more = {}) => JSON.stringify({ name, scripts, ...more });
const WORKSPACE = {
  'package.json': manifest('root', { unit: 'jest root-unit' }, { workspaces: GLOBS }),
  'pnpm-workspace.yaml': `packages:\n${GLOBS.map((glob) => `  - '${glob}'\n`).join('')}`,
  'lerna.json': '{}',
  'turbo.json': `{ // Comments are allowed.
    "tasks": { "test": {}, "build": {}, "unit": { "dependsOn": ["^build"] }, "//#unit": {}, "test:x": { "dependsOn": ["test"] } } }`,
  'packages/a/package.json': manifest('@s/a', { test: 'jest a', unit: 'jest unit-a', build: 'tsup --external jest' }),
  'packages/b/package.json': manifest(
    '@s/b',
    { test: 'jest b', 'test:x': 'jest x' },
    { dependencies: { '@s/a': '*' } },
  ),
  'packages/c/package.json': manifest(
    'c',
    { test: 'jest c', unit: 'jest unit-c' },
    { private: true, devDependencies: { '@s/b': '*' } },
  ),
  'packages/skip/package.json': manifest('skip', { test: 'jest skip' }),
  'apps/deep/web/package.json': manifest('web', { test: 'jest web' }, { dependencies: { '@s/a': '*' } }),
};

function read(text: string, files = {}): any {
  const { dir } = new Project({ ...WORKSPACE, ...files });
  return readTestScript({ folder: dir, scripts: { unit: 'jest root-unit', test: text }, env: {}, parse }, RUNNERS);
}

/** The arguments of each start of the runner, wherever it is. */
function startsOf(whole) {
  const scripts = [whole, ...whole.packages.map(({ script }) => script)];
  assert.deepEqual(
    scripts.flatMap(({ problem }) => problem ?? []),
    [],
  );
  return scripts
    .flatMap(({ commands }) => commands.map(({ args }) => args.join('+')))
    .sort()
    .join(' ');
}

describe('A script that leads to other packages', () => {
  // What npm 11, pnpm 10, Yarn 1 and 4, Bun, Turborepo 2 and Lerna start in such a workspace.
  test.each([
    ['npm test --workspaces', 'a b c web'],
    ['npm run unit -ws --if-present --include-workspace-root', 'root-unit unit-a unit-c'],
    ['npm test -w @s/a -w apps/deep/web', 'a web'],
    ['npm test -w packages', 'a b c'],
    ['npm test --workspace=c -- --ci', 'c+--ci'],
    ['npm run unit --prefix packages/c', 'unit-c'],
    ['cd packages/a && npm test && cd ../c && jest z', 'a z'],
    ['(cd packages/a && jest z) && npm run unit', 'root-unit z'],
    ['pnpm -r test', 'a b c web'],
    ['pnpm run -r unit', 'unit-a unit-c'],
    ['pnpm -r run "/^test/"', 'a b c web x'],
    ['pnpm --filter a test', 'a'],
    ['pnpm --filter "@s/*" test', 'a b'],
    ['pnpm -F "./packages/*" test', 'a b c'],
    ['pnpm --filter "c^..." test', 'a b'],
    ['pnpm --filter "...@s/b" test', 'b c'],
    ['pnpm --filter "!c" unit', 'unit-a'],
    ['pnpm --filter "*" unit', 'root-unit unit-a unit-c'],
    ['pnpm --filter c exec jest e', 'e'],
    ['pnpm -C packages/a run unit --ci', 'unit-a+--ci'],
    ['yarn workspaces run test', 'a b c skip web'],
    ['yarn workspace c test', 'c'],
    ['yarn --cwd packages/a test', 'a'],
    ['yarn workspaces foreach -Apt run unit', 'root-unit unit-a unit-c'],
    ["yarn workspaces foreach -A --include '@s/*' --exclude @s/a run test", 'b'],
    ['yarn workspaces foreach -A --no-private run test', 'a b web'],
    ['yarn workspaces foreach -R --from c run test', 'a b c'],
    ["bun run --filter '*' test", 'a b c web'],
    ['turbo run test --filter=c... -- --ci', 'a+--ci b+--ci c+--ci'],
    ['npx turbo unit', 'root-unit unit-a unit-c'],
    ['turbo test:x --filter=@s/b', 'b x'],
    ['turbo test:x --filter=@s/b --only', 'x'],
    ['lerna run test --scope "@s/*" --ignore @s/b', 'a'],
    ['lerna run test --scope @s/b --include-dependents', 'b c'],
    ['nyc lerna exec --no-private -- jest e', 'e e e'],
  ])('is followed: %s', (text, starts) => {
    assert.equal(startsOf(read(text)), starts);
  });

  test.each([
    ['pnpm --filter "[main]" test', /only git can tell/],
    ['turbo run test --affected', /does not know how turbo/],
    ['lerna run test --since main', /does not know how lerna/],
    ['yarn workspaces foreach --since run test', /does not know how yarn/],
    ['pnpm --filter nobody test', /does not know how pnpm/],
    ['nx run-many -t test', /does not know how nx/],
    ['cd packages && jest', /"cd packages" changes what follows/],
    ['jest && cd packages/a && dotenv -- jest', /does not know how dotenv/],
    ['jest && pnpm -r exec dotenv -- jest', /does not know how dotenv/],
    ['false || cd packages/a; jest', /holds only if/],
  ])('is not guessed at: %s', (text, problem) => {
    const { packages, ...own } = read(text);
    assert.match([own, ...packages.map(({ script }) => script)].map((one) => one.problem).join(), problem);
  });

  test('names the manifest that cannot be read', () => {
    assert.match(read('pnpm -r test', { 'packages/b/package.json': '{' }).problem, /b.package\.json cannot be read/);
  });

  test('expands words in the folder of each package', () => {
    const files = {
      'packages/a/package.json': manifest('a', { test: 'jest t/* $npm_package_name $A' }),
      'packages/a/t/1.js': '',
    };
    assert.equal(startsOf(read('export A=1; pnpm -F a test', files)), 't/1.js+a+1');
  });

  test('takes what has nothing to do with tests for one step', () => {
    const { packages, skipped, commands } = read('jest one && pnpm -r build && jest two');
    assert.deepEqual([packages, skipped, commands[1].after], [[], ['pnpm -r build'], 'pnpm -r build']);
    assert.deepEqual(read('turbo unit --filter=web --filter=c').skipped, ['tsup']);
  });

  test('gives the commands that lead there, which lead there again', () => {
    const text = 'A=1 npx turbo test --filter c && cd packages/a && B="b c" jest t';
    const { entries, folder, packages } = read(text);
    assert.deepEqual(entries, ['A=1 turbo test --filter c', "(cd packages/a && B='b c' jest t)"]);
    const essence = (all, from) =>
      all.map(({ home, script }) => [relative(from, home.folder), script.commands[0].text]);
    const again = read(entries.join(' && '));
    assert.deepEqual(essence(again.packages, again.folder), essence(packages, folder));
  });
});

describe('Any', () => {
  test('flags of a tool are read in every spelling, and an unknown one spoils them', () => {
    const set = { switches: 'all|A quiet|q', valued: 'filter|F' };
    const value = fc.string({ unit: fc.constantFrom(...'a=- !*') });
    const part = fc.oneof(
      fc.constantFrom('--all', '-A', '-Aq', '--all=true').map((word) => ({ words: [word], all: 'true' })),
      fc.constantFrom('run', 'a=b', '-').map((word) => ({ words: [word], rest: word })),
      fc.tuple(value, fc.constantFrom('--filter', '-F'), fc.boolean()).map(([filter, flag, isJoined]) => ({
        words: isJoined ? [`${flag}=${filter}`] : [flag, filter],
        filter,
      })),
    );
    const property = fc.property(fc.array(part), (parts: any[]) => {
      const words = parts.flatMap((one) => one.words).map(literal);
      const { flags, rest } = readToolArguments([...words, ...['--', '--other'].map(literal)], set)!;
      const given = (key) => parts.flatMap((one) => one[key] ?? []);
      assert.deepEqual([flags.all ?? [], flags.filter ?? []], [given('all'), given('filter')]);
      assert.deepEqual(
        rest.map((word) => word.value),
        [...given('rest'), '--', '--other'],
      );
      assert.equal(readToolArguments([...words, literal('--other')], set), undefined);
    });
    fc.assert(property, SEED);
  });

  test('package is a dependency of those that are its dependents, and a filter and its opposite part them all', () => {
    const names = ['a', 'b', 'c', 'd', 'e'];
    const graph = fc.tuple(...names.map(() => fc.subarray(names)));
    const property = fc.property(graph, fc.constantFrom(...names), fc.constantFrom(...names), (edges, from, to) => {
      const all = names.map((name, index) => ({
        folder: `/w/${name}`,
        manifest: { name, dependencies: Object.fromEntries(edges[index].map((one) => [one, '*'])) },
      }));
      const select = (filter) => selectPackages([filter], all, '/w').map(({ manifest }) => manifest.name);
      const reached = new Set([from]);
      for (const name of reached) for (const next of edges[names.indexOf(name)]) reached.add(next);
      assert.deepEqual(select(`${from}...`), [...reached].sort());
      assert.equal(select(`...${to}`).includes(from), reached.has(to));
      assert.deepEqual([...select(`{./${from}}...`), ...select(`!${from}...`)].sort(), names);
    });
    fc.assert(property, SEED);
  });

  test('values of --project select inside a package what they would by its name or the full one', () => {
    const [name, inner] = [fc.constantFrom('a', '@s/a', '@s/b'), fc.constantFrom('x', 'y', 'x/y')];
    const pattern = fc
      .tuple(
        fc.constantFrom('', '!'),
        fc.oneof(name, fc.constant('@s/*')),
        fc.option(fc.oneof(inner, fc.constant('*'))),
      )
      .map(([not, head, tail]) => not + head + (tail ? `/${tail}` : ''));
    const property = fc.property(name, inner, fc.array(pattern, { maxLength: 3 }), (own, project, patterns) => {
      const inside = patternsFor(own, patterns);
      const isSelected = inside !== undefined && selectsProject(inside, project);
      // A wildcard at the end of a package's name stops at the slash after it.
      fc.pre(project !== 'x/y' || !patterns.some((one) => one.includes('*/')));
      assert.equal(isSelected, selectsProject(patterns, own, `${own}/${project}`));
    });
    fc.assert(property, SEED);
  });
});

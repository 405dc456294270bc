import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from '@swc/core';
import fastGlob from 'fast-glob';
import { describe, test } from 'tmock';
import { finished, Project, repoRoot } from './support/project.ts';

const SOURCE = '{bin,runner,reporters,src}/**/*.{ts,cts}';
const RUNNER_NAME = /vitest|jest|mocha|node:test|node-test/i;

function* nodesOf(node) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type) yield node;
  for (const child of Object.values(node)) yield* nodesOf(child);
}

/** What the limits ask of one file, read from its syntax tree, which holds no comments. */
function inspect(text: string) {
  const { body } = parseSync(text, { syntax: 'typescript' });
  const nodes = [...nodesOf(body)];
  const lines = text.split('\n');
  const variables = body
    .map((statement: any) => statement.declaration ?? statement)
    .filter(({ type, kind, declare }) => type === 'VariableDeclaration' && kind !== 'const' && !declare)
    .flatMap(({ declarations }) => declarations.map(({ id }) => id.value));
  const lineOf = (name) => lines.findIndex((line) => new RegExp(`^(export )?(let|var) ${name}\\b`).test(line));
  const isText = ({ type }) => /^(Identifier|PrivateName|StringLiteral|TemplateElement|RegExpLiteral)$/.test(type);
  return {
    variables: variables.map((name) => ({ name, hasReason: /^\/\/|\*\/$/.test(lines[lineOf(name) - 1] ?? '') })),
    namesRunner: nodes.filter(isText).some((node) => RUNNER_NAME.test(node.value ?? node.pattern ?? node.raw)),
    importsInType: nodes.some(({ type, argument }) => type === 'TsImportType' && argument.value.startsWith('.')),
  };
}

const files = fastGlob
  .sync(SOURCE, { cwd: repoRoot })
  .map((path) => ({ path, ...inspect(readFileSync(join(repoRoot, path), 'utf8')) }));

describe('Layout', () => {
  test('is read from the syntax', () => {
    const lets = '// Why.\nlet a;\nexport let b = 1;\nfunction f() { let c; }\n/* let jest */';
    assert.deepEqual(inspect(lets), {
      variables: [
        { name: 'a', hasReason: true },
        { name: 'b', hasReason: false },
      ],
      namesRunner: false,
      importsInType: false,
    });
    for (const code of ['isJest()', "f('Vitest')", 'f(`${a} mocha`)', '/jest/.test(a)', 'type A = { mocha: 1 }'])
      assert.ok(inspect(code).namesRunner, code);
    assert.ok(inspect("f<typeof import('./a.ts')>()").importsInType);
    assert.ok(files.length > 100);
  });

  test('has at most 10 variables at the top of modules, each with its reason', () => {
    const variables = files.flatMap(({ path, variables }) => variables.map((one) => ({ path, ...one })));
    const list = (some) => some.map(({ path, name }) => `\n  ${path}: ${name}`).join('');
    assert.ok(variables.length <= 10, `Give state to a run, worker, file or test:${list(variables)}`);
    const unexplained = variables.filter(({ hasReason }) => !hasReason);
    assert.ok(unexplained.length === 0, `A comment above each must say why it has no owner:${list(unexplained)}`);
  });

  test('has at most 10 files outside the dialects that name another runner', () => {
    const paths = files.filter(({ path, namesRunner }) => namesRunner && !/^(src|runner)\/dialects\//.test(path));
    assert.ok(paths.length <= 10, `Read a field of the profile:${paths.map(({ path }) => `\n  ${path}`).join('')}`);
  });

  test('hides no import from dependency-cruiser, which does not look inside types', () => {
    assert.deepEqual(
      files.filter(({ importsInType }) => importsInType).map(({ path }) => path),
      [],
    );
  });

  test('is checked for cycles among files and among folders', async () => {
    const project = new Project({
      'bin/main.ts': '',
      'src/events.ts': '',
      'reporters/a.ts': `import type { B } from './b.cts'; export type A = B;`,
      'reporters/b.cts': `import type { A } from './a.ts'; export type B = A[];`,
      // No file is part of a cycle here, but the folders are.
      'runner/plan/one/deep/a.ts': `export * from '../../two/b.ts';`,
      'runner/plan/one/d.ts': '',
      'runner/plan/two/b.ts': '',
      'runner/plan/two/deep/c.ts': `await import('../../one/d.ts');`,
      'runner/run/run.ts': `import '../features/watch/loop.ts';`,
      'runner/features/watch/loop.ts': '',
    });
    const program = join(repoRoot, 'node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
    const args = [program, '--config', join(repoRoot, '.dependency-cruiser.cjs'), '--output-type', 'err', SOURCE];
    const { code, stdout } = await finished(spawn(process.execPath, args, { cwd: project.dir }));
    assert.notEqual(code, 0);
    assert.match(stdout, /no-cycle-among-files: reporters\/a.ts/);
    assert.match(stdout, /order-of-runner\/plan: runner\/plan\/two\/deep\/c.ts → runner\/plan\/one\/d.ts/);
    assert.match(stdout, /order-of-runner: runner\/run\/run.ts → runner\/features\/watch\/loop.ts/);
  }, 60_000);
});

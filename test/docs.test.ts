import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, test } from 'tmock';
import { cleanEnv, DEFAULT_WORKERS, finished, Project, repoRoot, tmockBin } from './support/project.ts';
import { typeErrors } from './support/typescript.ts';

const pages = ['README.md', ...readdirSync(join(repoRoot, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && existsSync(join(repoRoot, page)),
);

const TSCONFIG = {
  compilerOptions: {
    target: 'es2023',
    lib: ['es2023', 'esnext.disposable'],
    module: 'nodenext',
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    types: ['node'],
    typeRoots: [join(repoRoot, 'node_modules', '@types')],
  },
};

function examplesOf(markdown: string) {
  const files: Record<string, string> = {};
  const sessions: { command: string; shown: string[] }[] = [];
  for (const [, language, rest, body] of markdown.matchAll(/^```(\w*)(.*)\n([\s\S]*?)^```$/gm)) {
    const file = /file=(\S+)/.exec(rest)?.[1];
    assert.ok(file || language !== 'ts', `This example names no file:\n${body}`);
    if (file) files[file] = (files[file] ?? '') + body;
    if (language !== 'console') continue;
    for (const [command, ...shown] of body
      .split(/^\$ /m)
      .slice(1)
      .map((part) => part.split('\n')))
      sessions.push({ command, shown: shown.filter((line) => line.trim() !== '') });
  }
  return { files, sessions };
}

/** Durations and seeds differ from run to run. */
function steady(line: string) {
  return line
    .replace(/ \([\d.]+ m?s\)$/, '')
    .replace(/[\d,.]+ m?s\b/g, 'TIME')
    .replace(/(seed:?[ =])\d+/gi, '$1SEED')
    .trim();
}

function assertShows(output: string, shown: string[], command: string) {
  const lines = output.split('\n').map(steady);
  let next = 0;
  for (const wanted of shown) {
    const parts = steady(wanted)
      .split('…')
      .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    const pattern = new RegExp(`^${parts.join('.*')}$`);
    next = 1 + lines.findIndex((line, index) => index >= next && pattern.test(line));
    assert.ok(next > 0, `"${command}" did not print, in its place:\n${wanted}\n\nIt printed:\n${output}`);
  }
}

function installedProject(files: Record<string, string>) {
  const project = new Project({ 'tsconfig.json': JSON.stringify(TSCONFIG), ...files });
  mkdirSync(project.path('node_modules/.bin'), { recursive: true });
  symlinkSync(repoRoot, project.path('node_modules/tmock'), 'junction');
  symlinkSync(tmockBin, project.path('node_modules/.bin/tmock'));
  return project;
}

const read = (page: string) => readFileSync(join(repoRoot, page), 'utf8');

describe('Manual', () => {
  test('has examples that type-check', async () => {
    const files = pages.flatMap((page) =>
      Object.entries(examplesOf(read(page)).files).map(([name, text]) => [`${page}/${name}`, text]),
    );
    assert.equal(await typeErrors(installedProject(Object.fromEntries(files)).dir), '');
  });

  for (const page of pages) {
    const markdown = read(page);

    test(`${page} links to what exists`, () => {
      const targets = [...markdown.replace(/`[^`]*`/g, '').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
        ([, target]) => target,
      );
      assert.deepEqual(
        targets.filter((target) => !existsSync(join(repoRoot, dirname(page), target))),
        [],
      );
    });

    if (!/^```(ts|console|\w+ file=)/m.test(markdown)) continue;
    test(`${page} has true examples`, async () => {
      const { files, sessions } = examplesOf(markdown);
      const project = installedProject(files);

      for (const { command, shown } of sessions) {
        const script = `exec 2>&1; ${command.replaceAll('npx tmock', '"$NODE" "$BIN"')}`;
        const env = cleanEnv({ ...DEFAULT_WORKERS, NODE: process.execPath, BIN: tmockBin });
        const { code, stdout } = await finished(spawn('sh', ['-c', script], { cwd: project.dir, env }));
        if (shown.length === 0) assert.equal(code, 0, stdout);
        assertShows(stdout, shown, command);
      }

      const unnamed = Object.keys(files).filter(
        (file) => /\.test\.\w+$/.test(file) && !sessions.some(({ command }) => command.includes(file)),
      );
      if (unnamed.length === 0) return;
      const { code, stdout, stderr } = await project.tmock(['run', '--reporter', 'brief', ...unnamed]);
      assert.equal(code, 0, stdout + stderr);
    });
  }
});

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';

const LONG = { timeout: 60_000 };
const testFile = (name, head = '') => `import { test } from 'tmock';\n${head}\ntest('${name}', () => {});`;

const FILES = {
  '.gitignore': 'node_modules\n.events-*',
  'README.md': '',
  'src/deep.json': '1',
  'src/a b.ts': `import n from './deep.json'; export { n };`,
  'src/b.cjs': `module.exports = () => require('./é.cjs');`,
  'src/é.cjs': '',
  'src/mail.ts': 'export const send = 1;',
  'src/__mocks__/mail.ts': `export * from '../stub';`,
  'src/stub.ts': 'export const send = 2;',
  'a.test.ts': testFile('a', `import './src/a b.js';`),
  'b.test.ts': testFile('b', `export const later = () => import('./src/b.cjs');`),
  'c.test.ts': testFile('c', `import './src/mail';`),
};

function repository(more = {}) {
  const project = new Project({ ...FILES, ...more });
  const settings = ['user.name=tmock', 'user.email=tmock@example.invalid', 'commit.gpgsign=false'];
  const git = (...args) =>
    execFileSync('git', [...settings.flatMap((one) => ['-c', one]), ...args], { cwd: project.dir, stdio: 'pipe' });
  const commit = () => [git('add', '-A'), git('commit', '-m', 'x')];
  git('init', '-b', 'main');
  commit();
  const listed = async (...args) => (await project.tmock(['list', ...args])).stdout.replace(/\..*\n/g, '');
  return { project, git, commit, listed };
}

const firstLines = (text) => `${text.slice(0, text.search(/^(\S+\.test\.ts|\d+ files? in)/m)).trimEnd()}\n`;

describe('Changed', () => {
  test('edits, staged or not, and new, renamed and deleted files count', LONG, async () => {
    const { project, git, commit, listed } = repository();
    project.write({ 'src/deep.json': '2' });
    git('add', '-A');
    project.write({ 'src/é.cjs': ';', 'd.test.ts': testFile('d') });
    assert.equal(await listed('--changed', '--no-cache'), 'abd');
    commit();
    rmSync(project.path('src/é.cjs'));
    project.write({ '__snapshots__/d.test.ts.snap': '' });
    assert.equal(await listed('--changed'), 'bd');
    git('checkout', '.');
    commit();
    project.write({ 'src/mail/index.ts': '' });
    commit();
    renameSync(project.path('src/mail.ts'), project.path('src/post.ts'));
    assert.equal(await listed('--changed'), 'c');
  });

  test('a ref counts from where the branch left it', LONG, async () => {
    const { project, git, commit, listed } = repository();
    git('branch', 'work');
    project.write({ 'src/deep.json': '2' });
    commit();
    git('checkout', 'work');
    project.write({ 'src/stub.ts': '' });
    commit();
    assert.equal(await listed('--changed', 'main'), 'c');
  });

  test('the run says what it left out, and why a file runs in doubt', LONG, async () => {
    const { project } = repository({
      'tmock.config.js': `export default { setupFiles: ['./set-up.js'] };`,
      'set-up.js': `import './src/clock.js';`,
      'src/clock.js': '',
      'node_modules/views/package.json': '{ "main": "index.js" }',
      'node_modules/views/index.js': '',
      'd.test.ts': testFile('d', `import 'views';`),
    });
    const said = [];
    for (const args of [
      ['--changed'],
      ['--related', 'README.md'],
      ['--related', 'src/deep.json', 'src/gone.md'],
      ['--related', 'page.ejs'],
      ['--related', 'src/clock.js'],
      ['--related', 'package-lock.json'],
      ['--related', 'tmock.config.js'],
    ]) {
      const { code, stdout, verdicts } = await project.run(args);
      said.push(`$ ${args.join(' ')}\n${firstLines(stdout)}exit ${code}, ran: ${Object.keys(verdicts).sort()}\n`);
    }
    assertGolden('changed.txt', said.join('\n'));
  });

  test('a reached test that fails is still a failure, in a shard too', LONG, async () => {
    const { project } = repository();
    project.write({ 'src/mail.ts': 'throw new Error("broken");' });
    const { code, stdout } = await project.run(['--changed', '--shard', '1/1']);
    assert.equal(code, 1);
    assert.match(stdout, /Left out: 2\./);
  });

  test('outside a repository, or with an unknown ref, it is wrong use', LONG, async () => {
    const unknown = await repository().project.tmock(['run', '--changed=--output=x']);
    assert.equal(unknown.code, 2);
    assert.match(unknown.stderr, /--changed names "--output=x", which is no branch, tag or commit/);
    const bare = new Project(FILES);
    const outside = await bare.tmock(['run', '--changed'], { GIT_CEILING_DIRECTORIES: dirname(bare.dir) });
    assert.equal(outside.code, 2);
    assert.match(outside.stderr, /--changed works only in a git repository/);
  });
});

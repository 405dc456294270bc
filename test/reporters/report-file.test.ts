import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { describe, test } from 'tmock';
import { openReportFile, ReportError } from '../../reporters/index.ts';
import { Results } from '../../reporters/results/results.ts';
import { Project } from '../support/project.ts';
import { report, toNdjson } from './events.ts';
import { storedRun } from './stored-run.ts';

async function open(kind: string, path: string) {
  const results = new Results();
  const reporter = await openReportFile(kind, path, results);
  return (events) => {
    for (const event of events) {
      results.add(event);
      reporter.onEvent(event);
    }
  };
}

const saying = (pattern: RegExp) => (error) => error instanceof ReportError && pattern.test(error.message);
const onLinux = test.skipIf(process.platform !== 'linux');

describe('report file', () => {
  test('replaces the old report only when the run has ended, and leaves nothing beside it', async () => {
    const project = new Project({ 'out/a.xml': 'old' });
    const feed = await open('junit', project.path('out/a.xml'));
    feed(storedRun().slice(0, -1));
    assert.deepEqual([project.read('out/a.xml'), fs.readdirSync(project.path('out'))], ['old', ['a.xml']]);
    feed(storedRun().slice(-1));
    assert.equal(project.read('out/a.xml'), await report('junit', storedRun()));
    assert.deepEqual(fs.readdirSync(project.path('out')), ['a.xml']);
  });

  test('makes its folders, again if a test removes them', async () => {
    const project = new Project();
    const feed = await open('json', project.path('a/b/c.json'));
    fs.rmSync(project.path('a'), { recursive: true });
    feed(storedRun());
    assert.equal(JSON.parse(project.read('a/b/c.json')).tests, 12);
  });

  test('ndjson stays readable for --timings until the run starts, and then streams', async () => {
    const project = new Project({ 'run.ndjson': 'old' });
    const events = storedRun();
    const feed = await open('ndjson', project.path('run.ndjson'));
    assert.equal(project.read('run.ndjson'), 'old');
    feed(events.slice(0, 1));
    assert.equal(project.read('run.ndjson'), toNdjson(events.slice(0, 1)));
    feed(events.slice(1));
    assert.equal(project.read('run.ndjson'), toNdjson(events));
  });

  test('refuses at once a path that cannot be written', async () => {
    const project = new Project({ file: '' });
    await assert.rejects(open('junit', project.dir), saying(/^Cannot write the junit report to .*: it is a folder\.$/));
    await assert.rejects(
      open('ndjson', project.path('file/a.ndjson')),
      saying(/a\.ndjson: (part of the path is a file|no such)/),
    );
  });

  onLinux('writes through a link, also one whose file is not there yet', async () => {
    const project = new Project();
    fs.symlinkSync('real/a.json', project.path('link'));
    fs.symlinkSync('loop', project.path('loop'));
    (await open('json', project.path('link')))(storedRun());
    assert.ok(fs.lstatSync(project.path('link')).isSymbolicLink());
    assert.equal(JSON.parse(project.read('real/a.json')).tests, 12);
    await assert.rejects(open('json', project.path('loop')), saying(/form a loop/));
  });

  onLinux('adds to a descriptor that is already open', async () => {
    const project = new Project({ log: 'before\n' });
    const descriptor = fs.openSync(project.path('log'), 'a');
    (await open('json', `/dev/fd/${descriptor}`))(storedRun());
    fs.closeSync(descriptor);
    assert.equal(project.read('log'), `before\n${await report('json', storedRun())}`);
  });

  test.skipIf(!fs.existsSync('/dev/full'))('says that the disk is full', async () => {
    for (const kind of ['html', 'ndjson']) {
      const feed = await open(kind, '/dev/full');
      assert.throws(() => feed(storedRun()), saying(/\/dev\/full: the disk is full \(ENOSPC\)/));
    }
  });
});

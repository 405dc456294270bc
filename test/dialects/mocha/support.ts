import { Project } from '../../support/project.ts';

/** A CommonJS project whose test script is `script`. */
export function mochaProject(files: Record<string, string>, script = 'mocha', manifest = {}) {
  const own = { scripts: { test: script }, devDependencies: { mocha: '11' }, ...manifest };
  return new Project({ 'package.json': JSON.stringify(own), ...files });
}

/** The files and full names of the tests that ended, in that order. */
export function orderOf(events) {
  return events.filter(({ type }) => type === 'testEnd').map(({ test }) => test.id);
}

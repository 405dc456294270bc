// Each of these projects gets the same verdicts from Jest 29 or 30.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { columnsOf } from '../../../src/dialects/jest/titles.ts';
import { BLOCK, Project, repoRoot } from '../../support/project.ts';
import { assertAsNamed, jestProject, manifest } from './support.ts';

describe('As under Jest', () => {
  test('a test times out only while it waits', async () => {
    const project = jestProject({
      'a.test.js': `const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
        test('blocks', () => void block(), 500);
        test('blocks between promises', async () => { await 0; block(); }, 500);
        test('blocks, waits and fails', async () => { block(); await new Promise((resolve) => setTimeout(resolve, 5000)); }, 500);`,
      'b.test.js': `test('never ends, and fails', () => { ${BLOCK} }, 20);`,
    });
    const result = await project.run();
    assertAsNamed(result, 4);
    assert.match(result.messages['b.never ends, and fails'], /timed out after 200 ms, and its worker was stopped/);
  });

  test.each([29, 30])('test.failing of %i excuses only its body', async (major) => {
    const borrowed = (name) => ({
      [`node_modules/${name}/package.json`]: `{ "version": "${major}.0.0" }`,
      [`node_modules/${name}/index.js`]: `module.exports = require(${JSON.stringify(join(repoRoot, 'node_modules', name))});`,
    });
    const project = new Project({
      ...borrowed('expect'),
      ...borrowed('jest-mock'),
      'package.json': manifest(major),
      'a.test.js': `const wait = () => new Promise((resolve) => setTimeout(resolve, 20));
        test.failing('throws', () => expect(1).toBe(2));
        test.failing('rejects', () => Promise.reject(1));
        test.failing('gives done an error', (done) => { done(new Error('no')); });
        test.failing('times out', () => new Promise(() => {}), 20);
        test.failing('passes, and fails', async () => {});
        test.failing('a count fails', () => { expect.assertions(1); });
        test.failing('an uncaught error fails', async () => { setTimeout(() => { throw new Error('no'); }); await wait(); });
        test.failing('a snapshot ${major === 29 ? 'fails' : 'differs'}', () => expect(1).toMatchInlineSnapshot('2'));
        describe('hook', () => {
          afterEach(() => { throw new Error('no'); });
          test.failing('fails', () => expect(1).toBe(2));
        });`,
    });
    assertAsNamed(await project.run(), 9);
  });

  test('work that a hook has not awaited gets some turns', async () => {
    const after = (name, turns) => `describe('${turns} turns', () => {
      let isReady = false;
      beforeEach(() => void (async () => { for (let turn = 0; turn < ${turns}; turn++) await 0; isReady = true; })());
      test('${name}', () => expect(isReady).toBe(true));
    });`;
    assertAsNamed(await jestProject({ 'a.test.js': after('passes', 15) + after('fails', 30) }).run(), 2);
  });

  test('what a test leaves behind fails it, if Jest would come to run that', async () => {
    const leavesTimer = (name) => `/** @jest-environment jsdom */
      test('${name}', () => void setTimeout(() => { throw new Error('no'); }));
      test('blocks', () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20));`;
    const waits = `test('waits', () => new Promise((resolve) => setTimeout(resolve, 20)));`;
    const project = jestProject(
      {
        'a.test.js': leavesTimer('a timer never fires'),
        'b.test.js': leavesTimer('a timer fails') + waits,
        'c.test.js': `test('a rejection fails', () => void Promise.reject(new Error('no')));`,
        'd.test.js': `test('a later rejection fails', () => void setTimeout(() => Promise.reject(new Error('no')))); ${waits}`,
      },
      ['expect', 'jest-mock', 'jsdom'],
    );
    assertAsNamed(await project.run(), 8);
  });

  test('tests neither see nor reach the listeners for real errors', async () => {
    const project = jestProject({
      'a.test.js': `const handler = jest.fn();
        const raise = () => new Promise((resolve) => { setTimeout(() => { throw new Error('no'); }); setTimeout(resolve, 20); });
        process.on('uncaughtException', handler).on('unhandledRejection', handler);
        test('counts', () => expect([process.listeners('uncaughtException'), process.listenerCount('unhandledRejection')]).toEqual([[handler], 1]));
        test('emits', () => {
          process.emit('uncaughtException', new Error('made up'), 'uncaughtException');
          process.emit('unhandledRejection', new Error('made up'), Promise.resolve());
          expect(handler).toHaveBeenCalledTimes(2);
        });
        test('a real error that it listens for fails', () => { process.once('uncaughtException', () => {}); return raise(); });
        test('a real error behind a spy fails', () => { jest.spyOn(process, 'emit'); return raise(); });
        test('a real error with no listener left fails', () => { process.removeAllListeners('uncaughtException'); return raise(); });`,
      'b.test.js': `test('finds none', () => expect(process.listenerCount('unhandledRejection')).toBe(0));`,
    });
    const result = await project.run();
    assertAsNamed(result, 6);
    assert.match(result.messages['a.a real error with no listener left fails'], /^Uncaught exception: Error: no/);
  });

  test.each([29, 30])('mocks of %i go by its rules', async (major) => {
    const project = jestProject({
      'package.json': manifest(major),
      'a.test.js': `jest.mock('os', () => 'mock');
        test('the other spelling', () => expect(require('node:os') === 'mock').toBe(${major === 30}));
        test('a second mock', () => {
          require('os');
          jest.doMock('os', () => 'second');
          expect(require('os')).toBe('mock');
          jest.resetModules();
          expect(require('os')).toBe('second');
        });
        test('Intl', () => { const real = Intl; jest.useFakeTimers(); expect(Intl === real).toBe(${major === 29}); });`,
    });
    assertAsNamed(await project.run(), 3);
  });

  test('a broken table costs one test', async () => {
    const project = jestProject({
      'a.test.js': `test.each([])('empty fails', () => {});
        test.skip.each([])('empty is skipped', () => {});
        test.each(new Set([1, 2]))('set fails', () => {});
        test.each\`\n a b | c\n \${1} | \${2}\`('heading fails', () => {});
        test.each\`\n a | b\n \${1}\`('short fails', () => {});
        test.each\`\n a|b\n // A comment\n \${1} | \${2}\`('row $a', ({ b }) => expect(b).toBe(2));`,
    });
    const result = await project.run();
    assertAsNamed(result, 6);
    assert.match(result.messages['a.heading fails'], /wants a heading such as "a \| b" on a line of its own/);
  });

  test('a heading gives its names, however it is spaced', () => {
    const gap = fc.constantFrom('', ' ', '\t', '   ');
    const column = fc.tuple(gap, fc.stringMatching(/^[\w$.]{1,6}$/), gap);
    const property = fc.property(fc.array(column, { minLength: 1 }), fc.string(), (columns, rest) => {
      const heading = columns.map((parts) => parts.join('')).join('|');
      const names = columns.map(([, name]) => name);
      assert.deepEqual(columnsOf(`\n${heading}\n${rest.replaceAll('|', '')}`), names);
      assert.equal(columnsOf(`${heading}\n`), undefined);
    });
    fc.assert(property, { seed: 13 });
  });

  test('the test file is the main module, and require.cache takes no change', async () => {
    const project = jestProject({
      'state.js': 'module.exports = {};',
      'a.test.js': `test('main', () => expect([module.parent, Error.stackTraceLimit]).toEqual([null, 100]));
        test('cache', () => {
          const [state, path] = [require('./state'), require.resolve('./state')];
          delete require.cache[path];
          require.cache[path] = { exports: {} };
          expect(require('./state')).toBe(state);
          expect(require.cache[path].exports).toBe(state);
        });`,
    });
    assertAsNamed(await project.run(), 2);
  });

  test('but a file that imports tmock is spared what only Jest forbids', async () => {
    const project = jestProject(
      {
        'state.js': 'module.exports = {};',
        'a.test.js': `/** @jest-environment jsdom */ require('tmock');
          test('cache', () => {
            const state = require('./state');
            delete require.cache[require.resolve('./state')];
            expect(require('./state')).not.toBe(state);
          });
          test('location', () => { delete window.location; window.location = { hash: 7 }; expect(location.hash).toBe(7); });`,
      },
      ['expect', 'jest-mock', 'jsdom'],
    );
    assertAsNamed(await project.run(), 2);
  });

  test('the global object passes for the window of jsdom, until the file ends', async () => {
    const inWindow = (tests) => `/** @jest-environment jsdom */\n'use strict';\n${tests}`;
    const project = jestProject(
      {
        'a.test.js': inWindow(`const wait = () => new Promise((resolve) => setTimeout(resolve, 20));
          require('fs').writeFileSync('pid', String(process.pid));
          test('is a Window', () => expect([window instanceof Window, window instanceof Object, String(window)]).toEqual([true, true, '[object Window]']));
          test('is the target', () => {
            const seen = [];
            window.addEventListener('ping', (event) => seen.push(event.target === window, event.currentTarget === window));
            window.dispatchEvent(new Event('ping'));
            expect(seen).toEqual([true, true]);
          });
          test('has its own classes', () => {
            expect([URL.createObjectURL, crypto.subtle, globalThis.MessagePort]).toEqual([undefined, undefined, undefined]);
            expect(new AbortController().signal).toBeInstanceOf(EventTarget);
          });
          test('throws errors of this realm', () => {
            expect(() => document.body.appendChild(1)).toThrow(TypeError);
            expect(new DOMException('no')).toBeInstanceOf(Error);
          });
          test('has plain properties', () => void jest.replaceProperty(window, 'innerWidth', 320));
          test('loses an assignment', () => { globalThis.localStorage = {}; expect(localStorage).toBeInstanceOf(Storage); });
          test('keeps its location', () => { delete window.location; window.location = '#top'; expect(location.hash).toBe('#top'); });
          test('a new location fails', () => void Object.defineProperty(window, 'location', { value: {} }));
          test('a spy on the document fails', () => void jest.spyOn(window, 'document', 'get'));
          test('numbers its timers', async () => {
            const [never, once] = [jest.fn(), jest.fn(() => clearInterval(id))];
            const id = setInterval(once, 1);
            clearTimeout(setTimeout(never));
            await wait();
            expect([typeof id, never.mock.calls.length, once.mock.calls.length]).toEqual(['number', 0, 1]);
          });
          test('numbers fake timers', () => {
            jest.useFakeTimers();
            const id = setTimeout(() => {});
            jest.useRealTimers();
            expect([typeof id, typeof setTimeout]).toEqual(['number', 'function']);
          });
          test('an error in a timer fails', () => { setTimeout(() => { throw new Error('no'); }); return wait(); });
          test('hears of an error in a timer', async () => {
            const listener = jest.fn();
            window.addEventListener('error', listener);
            setTimeout(() => { throw new Error('no'); });
            await wait();
            expect(listener).toHaveBeenCalledTimes(1);
          });`),
        'b.test.js': `test('finds Node again, in the same worker', () => {
            expect(require('fs').readFileSync('pid', 'utf8')).toBe(String(process.pid));
            jest.useFakeTimers();
            const fake = setTimeout(() => {});
            jest.useRealTimers();
            expect([typeof fake, typeof setTimeout(() => {}), String(globalThis)]).toEqual(['object', 'object', '[object global]']);
            expect(['location' in globalThis, typeof URL.createObjectURL, typeof MessagePort]).toEqual([false, 'function', 'function']);
            Object.defineProperty(globalThis, 'location', { value: 1, configurable: true });
          });`,
      },
      ['expect', 'jest-mock', 'jsdom'],
    );
    assertAsNamed(await project.run(), 14);
  });
});

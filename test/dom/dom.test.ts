import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'tmock';
import { assertAllPassed } from '../modules/support.ts';
import { Project, repoRoot, runProject } from '../support/project.ts';

function projectWithPackages(files) {
  const project = new Project(files);
  mkdirSync(project.path('node_modules'));
  for (const name of ['jsdom', 'happy-dom', 'react', '@testing-library'])
    symlinkSync(join(repoRoot, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');
  return project;
}

const COMPONENT_TEST = `import { act, render, screen } from '@testing-library/react';
  import userEvent from '@testing-library/user-event';
  import { Counter } from './counter';
  test('Counts', async () => {
    expect([document.title, localStorage.length, window.marked]).toEqual(['', 0, undefined]);
    render(<Counter />);
    await userEvent.click(screen.getByRole('button'));
    expect(screen.getByRole('button')).toHaveTextContent('1');
    expect(screen.getByRole('button').className).toMatch(/^_big_/);
    expect(screen.getByRole('img')).toHaveAttribute('src', '/logo.svg');
  });
  test('WasCleanedUp', () => {
    expect(document.body).toBeEmptyDOMElement();
    document.title = 'used';
    localStorage.setItem('a', 'b');
    window.marked = true;
  });
  test('ActsOnFakeTimers', async () => {
    vi.useFakeTimers();
    await act(() => vi.advanceTimersByTimeAsync(10));
    expect(vi.getTimerCount()).toBe(0);
    vi.useRealTimers();
  });
  test('IsTheWindow', () => {
    const [controller, listener] = [new AbortController(), vi.fn()];
    window.addEventListener('ping', listener, { signal: controller.signal });
    dispatchEvent(new MouseEvent('ping', { view: window }));
    controller.abort();
    dispatchEvent(new Event('ping'));
    expect(listener).toHaveBeenCalledTimes(1);
    expect([window === globalThis, document.defaultView === window, import.meta.env.SSR]).toEqual([true, true, false]);
    expect(location.href).toBe('http://localhost:3000/');
  });`;

describe('A DOM', () => {
  for (const environment of ['jsdom', 'happy-dom'])
    test(`IsNewForEachFile/${environment}`, async () => {
      const project = projectWithPackages({
        'vitest.config.ts': `export default { test: { environment: '${environment}', globals: true, setupFiles: ['@testing-library/jest-dom/vitest'] } };`,
        'counter.tsx': `import { useState } from 'react'; import './page.css'; import styles from './counter.module.css'; import logo from './logo.svg';
          export function Counter() {
            const [count, set] = useState(0);
            return <><img alt="logo" src={logo} /><button className={styles.big} onClick={() => set(count + 1)}>{count}</button></>;
          }`,
        'page.css': 'body { margin: 0 }',
        'counter.module.css': '.big { zoom: 2 }',
        'logo.svg': '<svg/>',
        'a.test.tsx': COMPONENT_TEST,
        'b.test.tsx': COMPONENT_TEST,
        'c.test.ts': `// @vitest-environment node
          import text from './logo.svg?raw';
          test('HasNone', () => expect([typeof window, typeof HTMLElement, new Event('a').constructor.name, text]).toEqual(['undefined', 'undefined', 'Event', '<svg/>']));`,
      });
      assertAllPassed(await project.run(['--workers', '1']), 9);
    });

  test('ComesFromAFlagOrAComment', async () => {
    const header = `import { test, expectEq } from 'tmock';`;
    const project = projectWithPackages({
      'a.test.ts': `${header} test('Flag', () => expectEq('jsdom' in window, true));
        test('ListenerThrows', () => { document.body.onclick = () => { throw new Error('lost'); }; document.body.click(); });
        test('LeavesATimer', () => { jsdom.constructor.wasHere = true; setTimeout(() => {}, 60_000); });`,
      'b.test.ts': `/**\n * @jest-environment jsdom\n * @jest-environment-options {"url": "https://shop.test/"}\n */
        ${header} test('Comment', () => expectEq([location.host, jsdom.constructor.wasHere], ['shop.test', true]));`,
      'c.test.ts': `// @vitest-environment edge-runtime\n${header} test('Never', () => {});`,
    });
    const { verdicts, messages } = await project.run(['--environment', 'jsdom', '--workers', '1']);
    assert.deepEqual([verdicts['a.Flag'], verdicts['b.Comment'], verdicts['c.Never']], ['passed', 'passed', undefined]);
    assert.match(messages['a.ListenerThrows'], /lost/);
    assert.match(Object.values(messages).join(), /"edge-runtime" is not supported/);
  });

  test('RunsTheExampleOfTheManual', async () => {
    const example = /```jsx\n([^`]*)```/.exec(readFileSync(join(repoRoot, 'docs', 'dom.md'), 'utf8'))![1];
    assertAllPassed(await projectWithPackages({ 'a.test.jsx': example }).run(), 1);
  });

  test('SaysWhatToInstall', async () => {
    const { code, stdout } = await runProject({ 'a.test.ts': '// @vitest-environment happy-dom' });
    assert.equal(code, 1);
    assert.match(stdout, /npm install -D happy-dom/);
  });
});

// What passes under each of these releases of Vitest.
test.each([
  ['2.1.1', ['FetchIsNodes']],
  ['2.1.9', []],
  ['3.2.4', []],
  ['4.1.0', ['MakesAnObjectUrl', 'SendsABlob', 'SendsAForm', 'KeepsNodesSignals', 'TakesNodesUrl']],
])('GivesTheGlobalsOfVitest %s', async (version, passing) => {
  const project = projectWithPackages({
    'package.json': JSON.stringify({ type: 'module', scripts: { test: 'vitest --globals' } }),
    'a.test.js': `// @vitest-environment jsdom
      import { pathToFileURL } from 'node:url';
      const sent = (body) => new Request('http://a.test', { method: 'POST', body }).text();
      test('MakesAnObjectUrl', () => expect(URL.createObjectURL(new Blob(['a']))).toMatch(/^blob:/));
      test('SendsABlob', async () => expect(await sent(new Blob(['abc']))).toBe('abc'));
      test('SendsAForm', async () => {
        const form = new FormData();
        form.append('file', new File(['xyz'], 'a.txt'));
        expect(await sent(form)).toMatch(/xyz/);
      });
      test('KeepsNodesSignals', () => expect(AbortController).not.toBe(jsdom.window.AbortController));
      test('TakesNodesUrl', () => expect(pathToFileURL('/a')).toBeInstanceOf(URL));`,
    'b.test.js': `// @vitest-environment happy-dom
      test('FetchIsNodes', async () => expect(await fetch('data:,a')).not.toBeInstanceOf(Response));`,
  });
  project.write({ 'node_modules/vitest/package.json': JSON.stringify({ version }) });
  const { verdicts } = await project.run();
  const passed = Object.keys(verdicts).filter((name) => verdicts[name] === 'passed');
  assert.deepEqual([Object.keys(verdicts).length, passed.map((name) => name.slice(2))], [6, passing]);
});

test('FailsForAnUnheardErrorEventOnlyWhereVitestDoes', async () => {
  const fileFor = (name) => `// @vitest-environment ${name}
    test('Dispatches', () => void dispatchEvent(new ErrorEvent('error', { error: new Error('no') })));`;
  const { verdicts } = await projectWithPackages({
    'package.json': JSON.stringify({ type: 'module', scripts: { test: 'vitest --globals' } }),
    'a.test.js': fileFor('jsdom'),
    'b.test.js': fileFor('happy-dom'),
  }).run();
  assert.deepEqual(verdicts, { 'a.Dispatches': 'failed', 'b.Dispatches': 'passed' });
});

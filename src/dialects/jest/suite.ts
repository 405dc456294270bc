// What a file gets because it belongs to a suite that Jest's configuration describes.
import type { MatchersObject, Tester } from '@vitest/expect';
import type { AdoptedRunner } from '../../adopted-runner.ts';
import type { Scope } from '../../scope/scope.ts';
import { activeResets } from '../common/doubles/automatic-resets.ts';
import { expect as ownExpect } from '../common/expect/expect.ts';
import { currentFile } from '../common/file.ts';
import { currentScope, perFile } from '../common/kernel.ts';
import { checkHooks, checkTree, settleFocus, settleTimeouts } from './declarations.ts';
import { TestEvents } from './events.ts';
import { keepTicksRunning, legacyTimers, useLegacyTimers } from './legacy-timers.ts';
import { mockLibrary } from './mocks.ts';
import { beginExpect, type Expect } from './project-expect.ts';

/** What the file has added to the project's `expect`. It waits until the file imports tmock's own, if it ever does. */
const additions = perFile(() => ({ waiting: [] as (() => void)[], isShared: false }));

function shareAdditions(expect: Expect): void {
  const share = (add: () => void): unknown => (additions().isShared ? add() : additions().waiting.push(add));
  const { extend, addEqualityTesters } = expect;
  expect.extend = (matchers) => {
    extend(matchers);
    share(() => ownExpect.extend(matchers as MatchersObject));
  };
  expect.addEqualityTesters = (testers) => {
    addEqualityTesters(testers);
    share(() => ownExpect.addEqualityTesters(testers as Tester[]));
  };
}

export function onOwnApi(): void {
  additions().isShared = true;
  // For the mocks of `vi`.
  activeResets();
  for (const add of additions().waiting.splice(0)) add();
}

function resetMocks(): void {
  const { config } = currentFile('Resetting mocks');
  const { enableGlobally, legacyFakeTimers } = config.fakeTimers ?? {};
  if (config.clearMocks) mockLibrary().clearAllMocks();
  if (config.resetMocks) {
    mockLibrary().resetAllMocks();
    if (enableGlobally && legacyFakeTimers && legacyTimers()) useLegacyTimers();
    else keepTicksRunning();
  }
  if (config.restoreMocks) mockLibrary().restoreAllMocks();
}

/** Gives the project's own `expect`, where it is installed, to stand in for tmock's. */
export function beginSuiteFile(adopted: AdoptedRunner): object | undefined {
  const { collector, name, config } = currentFile('A Jest suite');
  const { root } = collector;
  const exported = adopted.library<Expect & { expect?: Expect }>('expect');
  const expect = exported?.expect ?? exported;
  const startTest = expect && beginExpect(expect, adopted.matchers);
  if (expect) shareAdditions(expect);
  const body = (): void => {
    startTest?.(currentScope() as Scope);
    resetMocks();
  };
  root.hooks.beforeEach.push({ body, site: {}, timeout: undefined });

  const events = adopted.onEvent && new TestEvents(root, adopted.onEvent);
  collector.whenCollected(() => {
    checkTree(root, name);
    if (!adopted.isLenient) checkHooks(root);
    settleFocus(root);
    settleTimeouts(root, config.timeout);
    events?.follow();
  });
  return expect && { expect };
}

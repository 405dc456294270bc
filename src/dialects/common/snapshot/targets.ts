import { dirname, resolve } from 'node:path';
import { stripSnapshotIndentation } from '@vitest/snapshot';
import type { Scope } from '../../../scope/scope.ts';
import type { Site } from '../../../scope/site.ts';
import { nodeOf } from '../attempt.ts';
import { currentFile } from '../file.ts';
import { currentHost, locate, perFile } from '../kernel.ts';
import type { SnapshotRules } from '../rules.ts';
import { findInlinePlace, writeInline } from './inline-source.ts';
import { countSnapshot, nextKey } from './keys.ts';
import { normalizeLineEnds } from './snap-format.ts';
import { editSnapshots, snapPath, storedSnapshots } from './store.ts';
import type { Write } from './writes.ts';

/** Where one snapshot is kept. */
export interface Target {
  /** Starts a sentence. */
  readonly label: string;
  readonly rules: SnapshotRules;
  readonly stored: string | undefined;
  /** Text is kept as it is, not printed as a string literal, and the white space around it counts. */
  readonly isRaw?: boolean;
  /** Why it must not be written, if there is a reason. */
  readonly obstacle?: string | undefined;
  /** Told of every value when snapshots may be rewritten. */
  claim?(text: string, site: Site): void;
  write(text: string, replaces: boolean, site: Site): Omit<Write, 'site'>;
}

const CONFLICT = 'another run of this test has just written a different one';
const NAMESAKE = 'an earlier test of the same name has not passed in this run. Give the tests different names.';

export function keyedTarget(scope: Scope, hint: string | undefined): Target {
  const { rules, entries } = storedSnapshots();
  const key = nextKey(scope, hint);
  const stored = entries.get(key.text);
  return {
    label: `The snapshot "${key.text}"`,
    rules,
    stored,
    obstacle: (stored === undefined ? key.mayAdd : key.mayReplace) ? undefined : NAMESAKE,
    write: (text, replaces) => ({
      path: snapPath(currentFile('A snapshot')),
      apply: () =>
        editSnapshots((current) => {
          const value = text.includes('\n') ? `\n${text}\n` : text;
          if (!replaces && (current.get(key.text) ?? value) !== value) throw new Error(CONFLICT);
          current.set(key.text, value);
        }),
    }),
  };
}

/** The value that each call has had so far, by its place. */
const inlineValues = perFile(() => new Map<string, { text: string; scope: Scope }>());

function claimInline(scope: Scope, text: string, site: Site): void {
  const place = JSON.stringify(locate(site));
  const earlier = inlineValues().get(place);
  const isRetry = earlier && earlier.scope !== scope && nodeOf(earlier.scope) === nodeOf(scope);
  if (earlier && !isRetry && earlier.text !== text) {
    const message =
      'One inline snapshot was reached with different values. In a loop or a table, use toMatchSnapshot().';
    throw Object.assign(new Error(message), { expected: earlier.text, actual: text });
  }
  inlineValues().set(place, { text, scope });
}

export function inlineTarget(scope: Scope, given: string | undefined, position: number, hint?: string): Target {
  const file = currentFile('An inline snapshot');
  countSnapshot(scope, hint);
  return {
    label: 'The inline snapshot',
    rules: file.rules.snapshots,
    stored: given === undefined ? undefined : stripSnapshotIndentation(given),
    claim: (text, site) => claimInline(scope, text, site),
    write: (snapshot, replaces, site) => {
      const location = locate(site);
      const lines = location && currentHost().sourceLines(location.file);
      const place = lines && findInlinePlace(lines, location.line, location.column, position);
      if (!place) throw new Error('The inline snapshot cannot be written: its call was not found in the source.');
      const path = file.absolutePath(location.file);
      return {
        path,
        apply: () => file.rewrite(path, (now = '') => writeInline(now, { ...place, snapshot, replaces })),
      };
    },
  };
}

export function fileTarget(scope: Scope, name: string, received: unknown, hint?: string): Target {
  const file = currentFile('toMatchFileSnapshot()');
  const path = resolve(dirname(file.path), name);
  if (path === snapPath(file)) throw new Error(`${name} holds the snapshots of toMatchSnapshot(). Name another file.`);
  countSnapshot(scope, hint);
  // Git may have given the file other line ends.
  const read = (text: string | undefined): string | undefined =>
    text === undefined || (typeof received === 'string' && received.includes('\r')) ? text : normalizeLineEnds(text);
  return {
    label: `The snapshot file ${file.shownPath(path)}`,
    rules: file.rules.snapshots,
    stored: read(file.readText(path)),
    isRaw: true,
    write: (text, replaces) => ({
      path,
      apply: () =>
        file.rewrite(path, (now) => {
          if (!replaces && (read(now) ?? text) !== text) throw new Error(CONFLICT);
          return text;
        }),
    }),
  };
}

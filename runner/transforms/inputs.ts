import { createHash } from 'node:crypto';
import { namesInFolder, readBytes, statOf } from '../system/real-fs.ts';

/**
 * Something that the project's tools have looked at: a file's `content`, that of an `installed` file, a file's `stamp`,
 * the `presence` of a path, the `listing` of a folder, a `variable`, or the `names` of all variables.
 */
export type InputKind = 'content' | 'installed' | 'stamp' | 'presence' | 'listing' | 'variable' | 'names';
export type Input = readonly [kind: InputKind, name: string, state: string];

/** A shell changes these by itself, and the rest are the runner's own. */
const INCIDENTAL = /^(_|OLDPWD|SHLVL|TMOCK_.*)$/;

function digest(data: string | Buffer): string {
  return createHash('sha1').update(data).digest('base64');
}

/** Differs once the input has changed. It does not give away a variable's value, which may be a secret. */
export function stateOf(kind: InputKind, name: string, variables: NodeJS.ProcessEnv): string {
  if (kind === 'installed') return `${stateOf('stamp', name, variables)}|${stateOf('content', name, variables)}`;
  if (kind === 'variable') return INCIDENTAL.test(name) || !(name in variables) ? '' : digest(`${variables[name]}`);
  if (kind === 'names' || kind === 'listing') {
    const names =
      kind === 'names' ? Object.keys(variables).filter((one) => !INCIDENTAL.test(one)) : namesInFolder(name);
    // Tools keep their caches in dot folders beside the packages.
    const isKept = (one: string): boolean =>
      kind === 'names' ? one.startsWith(name) : !(name.endsWith('node_modules') && one.startsWith('.'));
    return digest(names.filter(isKept).sort().join('\0'));
  }
  const stats = statOf(name);
  if (!stats?.isFile()) return stats ? 'folder' : '';
  if (kind === 'presence') return 'file';
  if (kind === 'stamp') return `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}`;
  try {
    return digest(readBytes(name));
  } catch {
    return 'unreadable';
  }
}

/** A package's file is read only if its stamp has changed, as it has after a fresh install. */
export function isUnchanged([kind, name, state]: Input, variables: NodeJS.ProcessEnv): boolean {
  if (kind !== 'installed') return stateOf(kind, name, variables) === state;
  const [stamp, content] = state.split('|');
  return stateOf('stamp', name, variables) === stamp || stateOf('content', name, variables) === content;
}

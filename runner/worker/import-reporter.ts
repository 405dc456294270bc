import type { ResolveObserver } from '../loader/resolve/resolver.ts';
import { stampOf } from '../system/real-fs.ts';
import type { Channel } from './channel.ts';

/** Tells watch mode what one test file imports. Each is sent at once, because loading it may hang the worker. */
export function createImportReporter(channel: Channel): ResolveObserver {
  const sent = new Set<string>();
  const isNew = (key: string): boolean => sent.size < sent.add(key).size;
  return (outcome) => {
    if (!('kind' in outcome)) {
      const { condition, importer, specifier } = outcome;
      if (isNew(`${condition}\0${importer}\0${specifier}`)) channel.send({ type: 'unresolved', request: outcome });
    } else if (outcome.kind === 'file' && isNew(outcome.path))
      channel.send({ type: 'imported', path: outcome.path, stamp: stampOf(outcome.path) });
  };
}

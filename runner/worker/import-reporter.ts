import type { ResolveObserver } from '../loader/resolver.ts';
import { stampOf } from '../system/real-fs.ts';
import type { Channel } from './channel.ts';

/** Tells watch mode what one test file imports. Each is sent at once, because loading it may hang the worker. */
export function createImportReporter(channel: Channel): ResolveObserver {
  const sent = new Set<string>();
  return (request, target) => {
    if (target && target.kind !== 'file') return;
    const key = target ? target.path : `${request.condition}\0${request.importer}\0${request.specifier}`;
    if (sent.has(key)) return;
    sent.add(key);
    channel.send(target ? { type: 'imported', path: key, stamp: stampOf(key) } : { type: 'unresolved', request });
  };
}

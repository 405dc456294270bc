// Which of Node's globals a window replaces, where Vitest's releases differ from tmock's own way.
import type { WindowGlobals } from '../../system/adopted.ts';
import type { Project } from './project.ts';

const JSDOM_BEFORE_4 = ['AbortController', 'AbortSignal', 'Headers', 'URL', 'URLSearchParams'];
const BEFORE_2_1_5 = /^2\.(0\.|1\.[0-4]\b)/;

export function windowGlobalsOf({ major, adoption }: Project): Record<'jsdom' | 'happy-dom', WindowGlobals> {
  const isEarly = BEFORE_2_1_5.test(adoption.context.version ?? '');
  return {
    jsdom: { replaced: ['Performance', ...(major < 4 ? JSDOM_BEFORE_4 : [])], convertsBlobs: major >= 4 },
    'happy-dom': {
      ...(isEarly ? { replaced: ['Performance'], kept: ['fetch'] } : { replaced: ['Performance', 'MessagePort'] }),
      ignoresErrorEvents: true,
    },
  };
}

import { indent } from '../print/print-text.ts';
import { currentHost } from '../scope/context.ts';
import type { Scope } from '../scope/scope.ts';
import { captureSite, locate, type Site } from '../scope/site.ts';
import { contextFor, whileReporting } from './attribution.ts';
import { listOf, printCall } from './messages/text.ts';
import { timesText } from './state/cardinality.ts';
import type { Call } from './state/expectation-state.ts';
import type { FunctionState } from './state/mock-state.ts';
import type { AnyFunction } from './state/types.ts';

const MOST_SHOWN = 3;

interface Group {
  readonly site: Site;
  readonly indexes: number[];
}

const groups = new WeakMap<Scope, Map<FunctionState, Group>>();

function notify(scope: Scope | undefined, level: 'info' | 'warning', text: () => string, site: Site): void {
  whileReporting(() => scope?.sink.notice(level, text(), locate(site)));
}

function warningText({ name, calls }: FunctionState, indexes: number[], late: boolean): string {
  return [
    `Uninteresting call: ${name} was called ${timesText(indexes.length)}${late ? ' after the test had ended' : ''}, and has no expectation.`,
    indent(listOf(indexes, MOST_SHOWN, (index) => printCall(name, calls.get(index).args))),
    'If the calls do not matter, make the mock nice. If they do, add an expectCall.',
  ].join('\n');
}

/** Warns once for each function and test, when the test ends and the count is known. */
export function warnUninteresting(
  scope: Scope | undefined,
  target: FunctionState,
  call: Call,
  entry: AnyFunction,
): void {
  if (!scope || currentHost().mockVerbose === 'error') return;
  const byFunction = groups.get(scope) ?? new Map<FunctionState, Group>();
  const known = byFunction.get(target);
  if (known) {
    known.indexes.push(call.index);
    return;
  }
  const group: Group = { site: captureSite(entry), indexes: [call.index] };
  groups.set(scope, byFunction.set(target, group));
  const warn = (): void => notify(scope, 'warning', () => warningText(target, group.indexes, scope.ended), group.site);
  if (scope.ended) warn();
  else
    scope.on('verify', () => {
      byFunction.delete(target);
      warn();
    });
}

/** A notice about the call that is in `entry` now. The caller has checked `currentHost().mockVerbose`. */
export function notifyAtCall(level: 'info' | 'warning', text: () => string, entry: AnyFunction): void {
  notify(contextFor().scope, level, text, captureSite(entry));
}

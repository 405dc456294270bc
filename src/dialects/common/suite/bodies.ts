import type { Scope } from '../../../scope/scope.ts';
import type { AnyFunction } from '../../../scope/site.ts';
import type { SuiteNode } from '../../../suite/tree.ts';
import { type Callable, callWithDone } from '../done.ts';
import { currentFile } from '../file.ts';
import { currentScope } from '../kernel.ts';
import { sharedContext } from '../suite-this.ts';
import { contextOf } from './context.ts';
import { fixtureUse, setUpFixtures } from './fixtures.ts';
import { wantsDone } from './parameters.ts';
import { surrounded } from './surroundings.ts';

/** Calls a test or a hook with `leading`, and then with `done` or the context, if it takes one. */
export function adaptBody(body: AnyFunction, suite: SuiteNode, leading: readonly unknown[], takesContext: boolean) {
  const callable = body as Callable;
  const rules = currentFile('A test').rules.parameters;
  const call = (scope: Scope): unknown => {
    // Code that reads the stack can tell whether there is a `this`, even below an arrow function.
    const self =
      rules.alwaysBindsThis || /^(async\s+)?function\b/.test(String(body)) ? sharedContext(suite) : undefined;
    if (wantsDone(rules, body, leading.length, !takesContext))
      return callWithDone(callable, sharedContext(suite), leading, undefined);
    // A function with optional parameters may count on getting nothing.
    const getsContext =
      takesContext && scope.kind === 'test' && (body.length > leading.length || rules.alwaysPassesContext);
    return callable.apply(self, getsContext ? [...leading, contextOf(scope)] : [...leading]);
  };
  const prepareAndCall = (scope: Scope): unknown => {
    if (scope.kind !== 'test' || !fixtureUse().any) return call(scope);
    return setUpFixtures(scope, takesContext ? body : () => {}, leading.length).then(() => call(scope));
  };
  return (): unknown => {
    const scope = currentScope() as Scope;
    return surrounded(scope.kind === 'test' ? scope : suite, () => prepareAndCall(scope));
  };
}

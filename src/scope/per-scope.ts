import { createPrivateField } from './private-field.ts';
import type { Scope } from './scope.ts';

/** State that is made on first use in each scope, and goes with it. */
export function perScope<State extends object>(create: (scope: Scope) => State): (scope: Scope) => State {
  const states = createPrivateField<Scope, State>();
  return (scope) => {
    let state = states.get(scope);
    if (!state) {
      state = create(scope);
      states.set(scope, state);
    }
    return state;
  };
}

import type { FileEnvironment, FileObserver } from '../../suite/observer.ts';
import type { Item } from './item.ts';

/** The environment for one item. A test that is marked `todo`, even while it runs, is run and cannot fail. */
export function allowingTodo(environment: FileEnvironment, item: Item): FileEnvironment {
  const { observer } = environment;
  const own: FileObserver = {
    failure(entry, failure) {
      const test = entry.kind === 'test' ? entry : undefined;
      if (item.todo) observer.notice(test, 'info', `Still to do: ${failure.message}`, failure.location);
      else observer.failure(entry, failure);
    },
    testEnd: (test, outcome) =>
      observer.testEnd(test, item.todo && !item.skip ? { ...outcome, status: 'todo' } : outcome),
    testStart: (...args) => observer.testStart(...args),
    step: (...args) => observer.step(...args),
    notice: (...args) => observer.notice(...args),
    output: (...args) => observer.output(...args),
    property: (...args) => observer.property(...args),
    stopReason: () => observer.stopReason(),
  };
  return { ...environment, observer: own };
}

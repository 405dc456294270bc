// The types of what `--globals` adds. A tsconfig.json gets them with "types": ["tmock/globals"].
import type { Constructable, Procedure } from '@vitest/spy';
import type * as compat from './index.ts';

declare global {
  const describe: compat.SuiteAPI;
  const suite: compat.SuiteAPI;
  const context: compat.SuiteAPI;
  const xdescribe: compat.SuiteAPI;
  const fdescribe: compat.SuiteAPI;
  const test: compat.TestAPI;
  const it: compat.TestAPI;
  const specify: compat.TestAPI;
  const xtest: compat.TestAPI;
  const xit: compat.TestAPI;
  const fit: compat.TestAPI;
  const beforeAll: typeof compat.beforeAll;
  const before: typeof compat.beforeAll;
  const afterAll: typeof compat.afterAll;
  const after: typeof compat.afterAll;
  const beforeEach: typeof compat.beforeEach;
  const afterEach: typeof compat.afterEach;
  const aroundAll: typeof compat.aroundAll;
  const aroundEach: typeof compat.aroundEach;
  const onTestFinished: typeof compat.onTestFinished;
  const onTestFailed: typeof compat.onTestFailed;
  const expect: compat.ExpectStatic;
  const expectTypeOf: typeof compat.expectTypeOf;
  const assertType: typeof compat.assertType;
  const assert: typeof compat.assert;
  const chai: typeof compat.chai;
  const vi: compat.Vi;
  const vitest: compat.Vi;
  const jest: compat.Jest;

  namespace jest {
    type Mock<T extends Procedure = Procedure> = compat.jest.Mock<T>;
    type Mocked<T> = compat.jest.Mocked<T>;
    type MockedClass<T extends Constructable> = compat.jest.MockedClass<T>;
    type MockedFunction<T extends Procedure> = compat.jest.MockedFunction<T>;
    type MockedObject<T> = compat.jest.MockedObject<T>;
    type Spied<T extends Procedure = Procedure> = compat.jest.Spied<T>;
    type SpiedFunction<T extends Procedure = Procedure> = compat.jest.SpiedFunction<T>;
    type SpyInstance = compat.jest.SpyInstance;
  }
}

import { chai } from '@vitest/expect';
import { unsupported } from '../unsupported.ts';

export function addSnapshotMatchers(): void {
  for (const name of ['toMatchSnapshot', 'toMatchInlineSnapshot', 'toThrowErrorMatchingInlineSnapshot'])
    chai.util.addMethod(chai.Assertion.prototype, name, unsupported(`${name}()`, 'Compare with toEqual().'));
}

import assert from 'node:assert/strict';
import * as fsNamespace from 'node:fs';
import fs, { existsSync } from 'node:fs';
import { calls, describe, doAll, doDefault, expectCall, getter, onCall, returns, setter, spy, test } from 'tmock';
import { headlines } from './support.ts';

describe('Spy', () => {
  test('CallsTheRealMethodUnlessAnActionSaysOtherwise', () => {
    const counter = {
      step: 2,
      add(n) {
        return n + this.step;
      },
    };
    const add = spy(counter, 'add');
    assert.equal(counter.add(1), 3);
    expectCall(add).with(5).willOnce(returns(0));
    expectCall(add).with(6);
    assert.deepEqual([counter.add(5), counter.add(6)], [0, 8]);
    assert.deepEqual(calls(add), [[1], [5], [6]]);
    assert.deepEqual([spy(counter, 'add'), add.name, add.length], [add, 'add', 1]);
  });

  test('KeepsARefusedCallFromTheRealMethod', () => {
    const erased: string[] = [];
    const disk = { erase: (path: string) => erased.push(path) };
    const erase = spy(disk, 'erase');
    expectCall(erase).with('a');
    onCall(erase).with('c').willByDefault(doAll(doDefault()));
    onCall(erase).with('d').willByDefault(returns(-1));
    const found = headlines(() =>
      assert.deepEqual(
        [...'aabcd'].map((path) => disk.erase(path)),
        [1, undefined, undefined, undefined, -1],
      ),
    );
    assert.deepEqual([found.length, erased], [4, ['a']]);
  });

  test('ReachesANamedImportOfABuiltInModule', () => {
    expectCall(spy(fs, 'existsSync')).with('/no/such/place').willOnce(returns(true));
    assert.equal(existsSync('/no/such/place'), true);
  });

  test('WorksOnTheNamespaceOfABuiltInModule', () => {
    expectCall(spy(fsNamespace, 'existsSync')).times(3).willRepeatedly(returns(true));
    assert.ok(fsNamespace.existsSync('/no/a') && fs.existsSync('/no/b') && existsSync('/no/c'));
  });

  test('WorksOnWhatMocksThemselvesUse', () => {
    const [apply, push] = [spy(Reflect, 'apply'), spy(Array.prototype, 'push')];
    const list: string[] = [];
    Reflect.apply(list.push, list, ['mine']);
    assert.deepEqual([list, calls(apply).length], [['mine'], 1]);
    assert.ok(calls(push).some(([item]) => item === 'mine'));
  });

  test('IgnoresWhatReportingAFailureCalls', () => {
    const trim = spy(String.prototype, 'trim');
    const target = { run() {} };
    expectCall(spy(target, 'run')).times(0);
    assert.equal(headlines(() => target.run()).length, 1);
    assert.deepEqual(calls(trim), []);
  });

  test('ConstructsASpiedClass', () => {
    class Point {
      static origin = 0;
      constructor(readonly x: number) {}
    }
    const shapes = { Point };
    expectCall(spy(shapes, 'Point')).with(3);
    const point = new shapes.Point(3);
    assert.ok(point instanceof Point);
    assert.deepEqual([point.x, shapes.Point.origin], [3, 0]);
  });

  test('WatchesPropertiesOfARealObject', () => {
    const settings = { level: 1 };
    expectCall(setter(settings, 'level')).with(2);
    expectCall(getter(settings, 'level')).times(2);
    settings.level++;
    assert.equal(settings.level, 2);
  });
});

import { exit } from 'node:process';
import {
  anyOf,
  assertExit,
  captureFailures,
  describe,
  exitedWithCode,
  expectDeath,
  expectEq,
  expectExit,
  expectTrue,
  Fixture,
  fakeClock,
  instantiate,
  killedBySignal,
  suitePattern,
  test,
} from 'tmock';

function abandon(code: number): never {
  console.error(`giving up with ${code}`);
  exit(code);
}

test('RunsAfterTheDeathTests', () => {});

describe('PlainDeathTest', () => {
  test('SeveralWithClosures', async () => {
    let code = 2;
    console.error('said before');
    expectTrue(await expectExit(() => abandon(code++), exitedWithCode(2), 'giving up with 2\n'));
    expectEq(code, 2);
    code = 0;
    await assertExit(
      () => abandon(code),
      ({ code }) => code === 0,
      /^giving up with 0\n$/,
    );
  });

  test('AfterOneThatFailed', async () => {
    const failures = await captureFailures(() => assertExit(() => {}, exitedWithCode(0)));
    await expectExit(() => abandon(failures.length), exitedWithCode(1));
  });

  test('BySignal', async () => {
    await expectExit(() => process.kill(process.pid, 'SIGTERM'), anyOf(killedBySignal('SIGTERM'), exitedWithCode(1)));
  });

  test('ByAnUncaughtErrorAfterAnAwait', async () => {
    const crash = () => new Promise(() => setTimeout(() => JSON.parse('{')));
    await expectDeath(crash, 'SyntaxError');
  });

  test('WithVariablesAsTheTestFoundThem', async () => {
    fakeClock();
    process.env.GROWN = `${process.env.GROWN ?? ''}x`;
    await expectExit(() => abandon(process.env.GROWN?.length ?? 0), exitedWithCode(1));
  });
});

class CodeDeathTest extends Fixture<number> {
  static offset = 0;
  code = 0;
  static override setUpSuite() {
    CodeDeathTest.offset = 10;
  }
  override setUp() {
    this.code = CodeDeathTest.offset + this.param;
  }
}
const codes = suitePattern(CodeDeathTest, (test) => {
  test('Exits', ({ code, param }) => expectExit(() => abandon(code), exitedWithCode(10 + param)));
});
instantiate('Some', codes, [1, 2]);

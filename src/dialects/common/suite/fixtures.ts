// Sets up the fixtures of `test.extend` for those who ask for them.
import type { Scope } from '../../../scope/scope.ts';
import type { AnyFunction } from '../../../scope/site.ts';
import type { SuiteNode } from '../../../suite/tree.ts';
import { nodeOf, perAttempt } from '../attempt.ts';
import { currentFile } from '../file.ts';
import { perFile } from '../kernel.ts';
import { contextOf } from './context.ts';
import type { Fixture, Fixtures, OptionsWithFixtures, TearDown, Values } from './fixture-definitions.ts';
import { destructuredNames } from './parameters.ts';
import { afterSuite, afterTest, type TestStage } from './tear-down.ts';

type Made = Map<Fixture, Promise<{ value: unknown }>>;

/** Who asks for fixtures. Without `test`, it is a hook of a whole suite. */
interface Asker {
  readonly context: Values;
  readonly names: readonly string[];
  readonly test?: { readonly scope: Scope; readonly stage: TestStage };
}

const madeForTest = perAttempt((): Made => new Map());
const madeForFile = perFile((): Made => new Map());

/** Whether any test of this file has fixtures. The others are spared the search for them. */
export const fixtureUse = perFile(() => ({ any: false }));

/** `own`, with what `test.override` has replaced in `suite` and around it. */
export function fixturesIn({ lineage }: SuiteNode, own: Fixtures | undefined): Fixtures | undefined {
  return lineage.map(({ options }) => (options as OptionsWithFixtures).overrides?.get(own)).findLast(Boolean) ?? own;
}

function afterFile(body: TearDown): void {
  const { collector, rules } = currentFile('A fixture');
  afterSuite(collector.root, 'fixture', { body, site: {}, timeout: rules.hooks.timeout });
}

async function supply(fixtures: Fixtures, { context, names, test }: Asker): Promise<void> {
  const provide = async (name: string, fixture: Fixture | undefined, waiting: readonly Fixture[]): Promise<void> => {
    if (!fixture) return;
    if (waiting.includes(fixture)) throw new Error(`The fixture "${name}" depends on itself through others.`);
    const owner = fixture.scope === 'test' ? test : undefined;
    if (fixture.scope === 'test' && !owner)
      throw new Error(
        `The fixture "${name}" lasts for one test, so a hook of a whole suite cannot have it.\nGive it { scope: 'file' }, or use it in a hook of each test.`,
      );
    const made = owner ? madeForTest(owner.scope) : madeForFile();
    for (const need of made.has(fixture) ? [] : fixture.needs)
      await provide(need, need === name ? fixture.replaced : fixtures.get(need), [...waiting, fixture]);
    if (!made.has(fixture))
      made.set(
        fixture,
        fixture.setUp(context, owner ? (work) => afterTest(owner.scope, owner.stage, work) : afterFile),
      );
    const { value } = await (made.get(fixture) as Promise<{ value: unknown }>);
    Object.defineProperty(context, name, { value, writable: true, enumerable: true, configurable: true });
  };
  for (const [name, fixture] of fixtures)
    if (names.includes(name) || (fixture.auto && (test || fixture.scope !== 'test'))) await provide(name, fixture, []);
}

/** Puts the fixtures that `fn` destructures on the test's context, with those that they need and the automatic ones. */
export async function setUpFixtures(
  scope: Scope,
  fn: AnyFunction,
  position: number,
  stage: TestStage = 'fixture',
): Promise<void> {
  const { suite, options } = nodeOf(scope);
  const fixtures = fixturesIn(suite, (options as OptionsWithFixtures).fixtures);
  const context = contextOf(scope) as unknown as Values;
  if (fixtures)
    await supply(fixtures, { context, names: destructuredNames(fn, position) ?? [], test: { scope, stage } });
}

/** The same for a hook of a whole suite, which may have only those that outlast a test. */
export async function setUpSharedFixtures(
  fixtures: Fixtures,
  context: object,
  fn: AnyFunction,
  position: number,
): Promise<void> {
  await supply(fixtures, { context: context as Values, names: destructuredNames(fn, position) ?? [] });
}

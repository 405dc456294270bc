import { expectedAndActual } from '../../assert/mismatch.ts';
import type { BaseMatcher } from '../../matchers/base.ts';
import { _, EqualTo, toMatcher } from '../../matchers/matcher.ts';
import { indent } from '../../print/print-text.ts';
import { printValue } from '../../print/print-value.ts';

function mismatch(subject: string, value: unknown, matcher: BaseMatcher): string {
  const reason = matcher.explain(value);
  return `${subject}\n${indent(expectedAndActual(matcher.describe(), `${printValue(value)}${reason && `, ${reason}`}`))}`;
}

function printMatcher(matcher: BaseMatcher): string {
  if (matcher === _) return '_';
  return matcher instanceof EqualTo ? printValue(matcher.expected) : `<${matcher.describe()}>`;
}

/** What `.with` and `.withArgs` ask of a call's arguments. */
export class ArgumentPattern {
  #each: BaseMatcher[] | undefined;
  #whole: BaseMatcher | undefined;

  setEach(expected: unknown[]): void {
    if (this.#each) throw new Error('.with() may be given only once.');
    this.#each = expected.map(toMatcher);
  }

  setWhole(expected: unknown): void {
    if (this.#whole) throw new Error('.withArgs() may be given only once. Join the matchers with allOf().');
    this.#whole = toMatcher(expected);
  }

  /** An argument that is left out is the same as one that is `undefined`, as it is to the function. */
  matches(args: readonly unknown[]): boolean {
    const each = this.#each;
    if (each) {
      for (let index = each.length; index < args.length; index++) if (args[index] !== undefined) return false;
      for (let index = 0; index < each.length; index++) if (!each[index]?.matches(args[index])) return false;
    }
    return this.#whole === undefined || this.#whole.matches(args);
  }

  /** One entry for each thing that is wrong with `args`. */
  mismatches(args: readonly unknown[]): string[] {
    const each = this.#each ?? [];
    const found = each.flatMap((matcher, index) =>
      matcher.matches(args[index]) ? [] : [mismatch(`argument ${index} does not match`, args[index], matcher)],
    );
    if (this.#each && args.slice(each.length).some((arg) => arg !== undefined))
      found.push(
        `the call has ${args.length} argument${args.length === 1 ? '' : 's'}, and .with() lists ${each.length}`,
      );
    if (this.#whole && !this.#whole.matches(args))
      found.push(mismatch('the argument list does not match', args, this.#whole));
    return found;
  }

  /** What stands between the brackets of a call. */
  describe(): string {
    const parts = this.#each?.map(printMatcher) ?? ['…'];
    return `${parts.join(', ')}${this.#whole ? ` where the list ${this.#whole.describe()}` : ''}`;
  }
}

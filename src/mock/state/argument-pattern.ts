import type { BaseMatcher } from '../../matchers/base.ts';
import { distanceFrom } from '../../matchers/distance.ts';
import { _, EqualTo, toMatcher } from '../../matchers/matcher.ts';
import { BRIEF_LEAD, LONGEST_BRIEF, printBriefly } from '../../print/print-briefly.ts';
import { clip } from '../../print/print-text.ts';
import { printValue } from '../../print/print-value.ts';
import { Literal } from './literal.ts';

/** What a matcher asks for or, if that is long and `briefly` is set, the beginning of it. */
function describeMatcher(matcher: BaseMatcher, briefly: boolean): string {
  const text = matcher.describe();
  return briefly && text.length > LONGEST_BRIEF ? clip(text, BRIEF_LEAD) : text;
}

function printMatcher(matcher: BaseMatcher, briefly: boolean): string {
  if (matcher === _) return '_';
  if (!(matcher instanceof EqualTo)) return `<${describeMatcher(matcher, briefly)}>`;
  return briefly ? printBriefly(matcher.expected) : printValue(matcher.expected);
}

/** What `.with` and `.withArgs` ask of a call's arguments. */
export class ArgumentPattern {
  each: BaseMatcher[] | undefined;
  whole: BaseMatcher | undefined;
  /** At the places of `each` that ask for plain data with no matcher in it. */
  literals: (Literal | undefined)[] | undefined;

  setEach(expected: unknown[]): void {
    if (this.each) throw new Error('.with() may be given only once.');
    this.each = expected.map(toMatcher);
    this.literals = this.each.map((matcher) => (matcher instanceof EqualTo ? Literal.of(matcher.expected) : undefined));
  }

  setWhole(expected: unknown): void {
    if (this.whole) throw new Error('.withArgs() may be given only once. Join the matchers with allOf().');
    this.whole = toMatcher(expected);
  }

  matches(args: readonly unknown[]): boolean {
    const { each, literals } = this;
    if (each) {
      if (this.hasExtra(args)) return false;
      for (let index = 0; index < each.length; index++)
        if (!(literals?.[index]?.matches(args[index]) ?? each[index]?.matches(args[index]))) return false;
    }
    return this.whole === undefined || this.whole.matches(args);
  }

  /** An argument that is left out is the same as one that is `undefined`, as it is to the function. */
  hasExtra(args: readonly unknown[]): boolean {
    for (let index = this.each?.length ?? Infinity; index < args.length; index++)
      if (args[index] !== undefined) return true;
    return false;
  }

  /** 0 if the arguments match, and otherwise about the number of things that are wrong with them. */
  distanceFrom(args: readonly unknown[]): number {
    const ofEach = (this.each ?? []).reduce((sum, matcher, index) => sum + distanceFrom(matcher, args[index]), 0);
    return ofEach + Number(this.hasExtra(args)) + (this.whole ? distanceFrom(this.whole, args) : 0);
  }

  /** What stands between the brackets of a call. */
  describe({ briefly }: { briefly: boolean }): string {
    const parts = this.each?.map((matcher) => printMatcher(matcher, briefly)) ?? ['…'];
    return `${parts.join(', ')}${this.whole ? ` where the list ${describeMatcher(this.whole, briefly)}` : ''}`;
  }
}

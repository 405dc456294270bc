import type { RunnerResult } from '../../dialects/common/reader.ts';

export type Status = RunnerResult['status'];

/** One verdict of either runner. `file` is as events show it. */
export interface Verdict extends RunnerResult {
  /** Another name that it may go by: tmock puts the file's name before a test outside any suite. */
  readonly shortName?: string;
  /** It was skipped because its suite's set-up failed. Some runners call that a failure of the test. */
  readonly isBlocked?: boolean;
  /** The first line of its failure. */
  readonly message?: string;
}

/** A test that only one runner reported, or on whose verdict they disagree. */
export type Difference =
  { readonly theirs: Verdict; readonly ours?: Verdict } | { readonly theirs?: undefined; readonly ours: Verdict };

/** Runners join titles with dots or with spaces, and leave out those that are empty. */
function plainName(name: string): string {
  return name.replace(/[.\s]+/g, ' ').trim();
}

/** What a name may hold that differs from one run to the next. */
const OF_THE_MOMENT = new RegExp(
  [
    /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?/,
    /\d\d:\d\d:\d\d(?= GMT)/,
    /\b\d{13}\b/,
    /\b0\.\d{10,}/,
    /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** Takes out of both lists the pairs with equal keys. Tests may share a name, so each is used once. */
function takePairs(
  theirs: Set<Verdict>,
  ours: Set<Verdict>,
  keyOf: (verdict: Verdict) => string,
): [theirs: Verdict, ours: Verdict][] {
  const waiting = new Map<string, Verdict[]>();
  for (const verdict of [...theirs].reverse()) {
    const key = keyOf(verdict);
    if (!waiting.get(key)?.push(verdict)) waiting.set(key, [verdict]);
  }
  const pairs: [Verdict, Verdict][] = [];
  // Where the other runner does not say the file or the project, any will do.
  const places = [
    (one: Verdict) => one,
    (one: Verdict) => ({ ...one, project: undefined }),
    (one: Verdict) => ({ ...one, file: '' }),
    (one: Verdict) => ({ ...one, project: undefined, file: '' }),
  ];
  for (const placeOf of places)
    for (const nameOf of [(one: Verdict) => one.name, (one: Verdict) => one.shortName ?? one.name])
      for (const verdict of ours) {
        const match = waiting.get(keyOf({ ...placeOf(verdict), name: nameOf(verdict) }))?.pop();
        if (!match) continue;
        theirs.delete(match);
        ours.delete(verdict);
        pairs.push([match, verdict]);
      }
  return pairs;
}

/** Runners count failed hooks differently, so a failure outside any test matters only in a file that passes on the other side. */
function unmatchedFailures(own: readonly Verdict[], other: readonly Verdict[]): Verdict[] {
  const failures = other.filter(({ status }) => status === 'failed');
  const isMatched = ({ file, project }: Verdict): boolean =>
    failures.some(
      (one) => (one.file === file || !one.file || !file) && (one.project === project || !one.project || !project),
    );
  return own.filter((verdict) => verdict.name === undefined && !isMatched(verdict));
}

/** Empty only if both ran the same tests, as often, with the same verdicts. */
export function differencesBetween(theirs: readonly Verdict[], ours: readonly Verdict[]): Difference[] {
  const testsOf = (verdicts: readonly Verdict[]): Set<Verdict> =>
    new Set(verdicts.filter(({ name }) => name !== undefined));
  const [theirTests, ourTests] = [testsOf(theirs), testsOf(ours)];
  const testOf = ({ file, project, name = '' }: Verdict): string => [file, project, plainName(name)].join('\0');
  takePairs(theirTests, ourTests, (verdict) => `${verdict.status} ${testOf(verdict)}`);
  takePairs(theirTests, ourTests, (verdict) => `${verdict.isBlocked ? 'failed' : verdict.status} ${testOf(verdict)}`);
  const disputed = takePairs(theirTests, ourTests, testOf);
  const timelessOf = (verdict: Verdict): string =>
    testOf({ ...verdict, name: verdict.name?.replace(OF_THE_MOMENT, '\0') });
  takePairs(theirTests, ourTests, (verdict) => `${verdict.status} ${timelessOf(verdict)}`);
  return [
    ...disputed.map(([theirs, ours]) => ({ theirs, ours })),
    ...[...unmatchedFailures(theirs, ours), ...theirTests].map((theirs) => ({ theirs })),
    ...[...unmatchedFailures(ours, theirs), ...ourTests].map((ours) => ({ ours })),
  ];
}

// The partial order of expectations. Each keeps count of the prerequisites that hold it back, and a change is passed
// on to its dependents, so a call looks only at expectations that could take it, however long their sequence is.
// The walks are loops, not recursion, for the same reason.
import type { ExpectationState } from './expectation-state.ts';

/** Keeps the function's candidates, which are sorted by age, true for this expectation. */
function updateCandidacy(expectation: ExpectationState): void {
  const { candidates } = expectation.target;
  let [low, high] = [0, candidates.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((candidates[middle] as ExpectationState).number < expectation.number) low = middle + 1;
    else high = middle;
  }
  const eligible = expectation.blockers === 0 && !expectation.retiredBy && !expectation.cleared;
  if (candidates[low] === expectation) {
    if (!eligible) candidates.splice(low, 1);
  } else if (eligible) candidates.splice(low, 0, expectation);
}

const doneAt = ({ satisfiedAt, readyAt }: ExpectationState): number => Math.max(satisfiedAt ?? -Infinity, readyAt);

/** Brings an expectation, and all that come after it, up to date with its count, cardinality and prerequisites. */
export function updateReadiness(changed: ExpectationState): void {
  if (!changed.cardinality.isSatisfiedBy(changed.count)) changed.satisfiedAt = undefined;
  else changed.satisfiedAt ??= changed.lastCallAt;

  let pending: ExpectationState[] | undefined;
  for (let next: ExpectationState | undefined = changed; next; next = pending?.pop()) {
    const done = next.blockers === 0 && next.isSatisfied;
    if (done === next.done) continue;
    next.done = done;
    if (!next.dependents) continue;
    for (const dependent of next.dependents) {
      dependent.blockers += done ? -1 : 1;
      if (done) dependent.readyAt = Math.max(dependent.readyAt, doneAt(next));
      updateCandidacy(dependent);
      pending ??= [];
      pending.push(dependent);
    }
  }
}

/** The prerequisites, direct and indirect, that can be reached through those that `passes` accepts. Nearest first. */
function prerequisitesOf(start: ExpectationState, passes: (each: ExpectationState) => boolean): ExpectationState[] {
  const found = new Set([start]);
  for (const { prerequisites } of found)
    if (prerequisites)
      for (const prerequisite of prerequisites.keys()) if (passes(prerequisite)) found.add(prerequisite);
  found.delete(start);
  return [...found];
}

/** The unsatisfied expectations that hold this one back, oldest first. */
export function openPrerequisites(expectation: ExpectationState): ExpectationState[] {
  return prerequisitesOf(expectation, ({ done }) => !done)
    .filter(({ isSatisfied }) => !isSatisfied)
    .sort((a, b) => a.number - b.number);
}

export function addPrerequisite(
  expectation: ExpectationState,
  prerequisite: ExpectationState,
  sequence?: string,
): void {
  if (expectation.prerequisites?.has(prerequisite)) return;
  if (prerequisite === expectation)
    throw new Error(`${expectation.label} cannot come after itself: that is a cycle of prerequisites.`);
  if (expectation.dependents && prerequisitesOf(prerequisite, () => true).includes(expectation))
    throw new Error(
      `${expectation.label} cannot come after ${prerequisite.label}, which already comes after it: ` +
        'that is a cycle of prerequisites.',
    );
  expectation.prerequisites ??= new Map();
  expectation.prerequisites.set(prerequisite, sequence);
  prerequisite.dependents ??= [];
  prerequisite.dependents.push(expectation);
  if (prerequisite.done) expectation.readyAt = Math.max(expectation.readyAt, doneAt(prerequisite));
  else expectation.blockers++;
  updateCandidacy(expectation);
  updateReadiness(expectation);
}

/** Makes `expectation` wait for the calls of one of its prerequisites to settle. */
export function addSettleDependent(prerequisite: ExpectationState, expectation: ExpectationState): void {
  prerequisite.settleDependents ??= [];
  if (prerequisite.settleDependents.includes(expectation)) return;
  prerequisite.settleDependents.push(expectation);
  expectation.readyAt = Math.max(expectation.readyAt, prerequisite.settledAt);
  if (prerequisite.unsettled > 0) changeBlockers(expectation, 1);
}

function changeBlockers(expectation: ExpectationState, change: 1 | -1): void {
  expectation.blockers += change;
  updateCandidacy(expectation);
  updateReadiness(expectation);
}

/** Holds back what must come after this expectation's calls have settled. */
export function markUnsettled(expectation: ExpectationState): void {
  if (expectation.unsettled++ > 0) return;
  for (const dependent of expectation.settleDependents ?? []) changeBlockers(dependent, 1);
}

/** Undoes one `markUnsettled`, at the instant `at`. */
export function markSettled(expectation: ExpectationState, at: number): void {
  if (--expectation.unsettled > 0) return;
  expectation.settledAt = at;
  for (const dependent of expectation.settleDependents ?? []) {
    dependent.readyAt = Math.max(dependent.readyAt, at);
    changeBlockers(dependent, -1);
  }
}

/** The expectations whose unsettled calls hold this one back, oldest first. */
export function unsettledPrerequisites(expectation: ExpectationState): ExpectationState[] {
  const waiting = new Set([expectation, ...prerequisitesOf(expectation, ({ done }) => !done)]);
  const direct = new Set([...waiting].flatMap(({ prerequisites }) => [...(prerequisites?.keys() ?? [])]));
  return [...direct]
    .filter(({ unsettled, settleDependents }) => unsettled > 0 && settleDependents?.some((each) => waiting.has(each)))
    .sort((a, b) => a.number - b.number);
}

export function retire(expectation: ExpectationState, by: ExpectationState): void {
  expectation.retiredBy = by;
  updateCandidacy(expectation);
}

export function retirePrerequisites(expectation: ExpectationState): void {
  if (!expectation.prerequisites) return;
  // Whatever retired one of them has retired that one's prerequisites too.
  for (const earlier of prerequisitesOf(expectation, ({ retiredBy }) => !retiredBy)) retire(earlier, expectation);
}

import type { RunStartEvent, ShardInfo } from '../../src/events.ts';

export interface StoredRun {
  path: string;
  start: RunStartEvent;
}

/** Something wrong with the set of files. It becomes a failed entry of the merged run. */
export interface ShardFault {
  name: string;
  message: string;
}

const MAX_MISSING_NAMED = 100;

const planOf = ({ start: { shard } }: StoredRun): string => (shard ? `${shard.total} ${shard.plan}` : '');

export function nameOf({ path, start: { shard } }: StoredRun): string {
  return shard ? `shard ${shard.index}/${shard.total}` : path;
}

/** The run whose plan most files share. Any shard outranks runs that are not shards. */
function referenceAmong(runs: StoredRun[]): StoredRun | undefined {
  const votes = new Map<string, number>();
  for (const run of runs) if (run.start.shard) votes.set(planOf(run), (votes.get(planOf(run)) ?? 0) + 1);
  return runs.toSorted((a, b) => (votes.get(planOf(b)) ?? 0) - (votes.get(planOf(a)) ?? 0))[0];
}

function foreignFault(run: StoredRun, reference: StoredRun): ShardFault {
  const { shard } = run.start;
  const difference = !shard
    ? 'holds a whole run'
    : shard.total !== reference.start.shard?.total
      ? `holds ${nameOf(run)}`
      : `holds ${nameOf(run)} of other tests (the files, the selection or --timings differ)`;
  return {
    name: `${shard ? nameOf(run) : 'a file'} is from another run`,
    message: `${run.path} is from another run: it ${difference}, and ${reference.path} holds ${nameOf(reference)}.\nIts results are left out.`,
  };
}

function missingFaults({ total }: ShardInfo, present: Set<number | undefined>): ShardFault[] {
  const faults: ShardFault[] = [];
  for (let index = 1; index <= total && faults.length < MAX_MISSING_NAMED; index++)
    if (!present.has(index))
      faults.push({
        name: `shard ${index}/${total} is missing`,
        message: `Shard ${index}/${total} is missing: none of the merged files holds it, so its tests have no result.`,
      });
  const unnamed = total - present.size - faults.length;
  if (unnamed > 0) faults.push({ name: 'more shards are missing', message: `${unnamed} more shards are missing.` });
  return faults;
}

/** Picks the files that make up one run, in shard order, and says what is wrong with the rest. */
export function checkShards<Run extends StoredRun>(runs: Run[]): { accepted: Run[]; faults: ShardFault[] } {
  const reference = referenceAmong(runs);
  const byIdentity = new Map<string, Run>();
  const faults: ShardFault[] = [];
  for (const run of runs) {
    const identity = JSON.stringify(run.start.shard?.index ?? run.start);
    const twin = byIdentity.get(identity);
    if (reference && planOf(run) !== planOf(reference)) faults.push(foreignFault(run, reference));
    else if (twin)
      faults.push({
        name: `${nameOf(run)} is repeated`,
        message: `${twin.path} and ${run.path} both hold ${run.start.shard ? nameOf(run) : 'the same run'}.\nOnly the first is counted.`,
      });
    else byIdentity.set(identity, run);
  }
  const accepted = [...byIdentity.values()].sort((a, b) => (a.start.shard?.index ?? 0) - (b.start.shard?.index ?? 0));
  const shard = reference?.start.shard;
  if (shard) faults.push(...missingFaults(shard, new Set(accepted.map((run) => run.start.shard?.index))));
  return { accepted, faults };
}

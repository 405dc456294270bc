import type { Feature } from '../run/context.ts';
import type { Settings } from '../settings/settings.ts';

interface FeatureEntry {
  isOn(settings: Settings): unknown;
  load(): Promise<{ feature: Feature }>;
}

/** History follows shards, because each machine has a history of its own, and all must divide the same tests. */
const FEATURES: readonly FeatureEntry[] = [
  {
    isOn: ({ gtestFilter, mustRunTest, stackTraceDepth }) =>
      gtestFilter || mustRunTest || stackTraceDepth !== undefined,
    load: () => import('../features/gtest/feature.ts'),
  },
  { isOn: ({ changed, related }) => changed || related, load: () => import('../features/changed/feature.ts') },
  { isOn: ({ shard }) => shard, load: () => import('../features/shard/feature.ts') },
  { isOn: () => true, load: () => import('../features/history/feature.ts') },
  {
    isOn: ({ adopted }) => adopted?.typecheck ?? adopted?.projects?.some(({ settings }) => settings.adopted?.typecheck),
    load: () => import('../features/typecheck/feature.ts'),
  },
  { isOn: ({ coverage }) => coverage.enabled, load: () => import('../features/coverage/feature.ts') },
];

/** Loads the features that the settings switch on, and no others. */
export function featuresFor(settings: Settings): Promise<Feature[]> {
  return Promise.all(FEATURES.filter(({ isOn }) => isOn(settings)).map(async ({ load }) => (await load()).feature));
}

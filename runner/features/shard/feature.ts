import type { Feature } from '../../run/context.ts';
import { selectShard } from './sharding.ts';

/** `--shard` */
export const feature: Feature = {
  select(plan) {
    const { shard } = plan.context.settings;
    return shard ? selectShard(plan, shard) : plan;
  },
};

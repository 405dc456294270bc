import { chai } from '@vitest/expect';

/** What Chai hands to a plug-in. */
const tools: Chai.ChaiStatic = Object.assign(chai.use(() => {}) as Chai.ChaiStatic, { use });

/** Unlike Chai's own, it does not skip a plug-in that it has seen: each is taken off again when its file ends. */
export function use(plugin: Chai.ChaiPlugin): Chai.ChaiStatic {
  const given = { ...tools };
  plugin(given, chai.util as Chai.ChaiUtils);
  return given;
}

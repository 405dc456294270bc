// The module half of `vi` and `jest`.
export const viModuleApi = {};
export const jestModuleApi = {};

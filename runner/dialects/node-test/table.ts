import { NODE_FLAGS, otherNodeFlag } from '../common/node-flags.ts';
import { each, type SupportTable } from '../common/table.ts';

const CHOOSES = 'tmock chooses tests in its own way; use its --filter, -t or --shard';

export const table: SupportTable = {
  majors: [],
  keys: {},
  flags: {
    ...NODE_FLAGS,
    ...each('test test-force-exit experimental-test-module-mocks experimental-test-snapshots', { support: 'honoured' }),
    ...each('test-concurrency test-timeout', { support: 'honoured', takes: 'value' }),
    require: { support: 'honoured', takes: 'value', aliases: ['r'] },
    ...each('experimental-test-coverage test-randomize watch watch-preserve-output', { support: 'harmless' }),
    ...each(
      `test-coverage-branches test-coverage-exclude test-coverage-functions test-coverage-include test-coverage-lines
      test-random-seed test-reporter test-reporter-destination test-rerun-failures`,
      { support: 'harmless', takes: 'value' },
    ),
    ...each('test-name-pattern test-skip-pattern test-shard experimental-test-tag-filter', {
      support: { refused: CHOOSES },
      takes: 'value',
    }),
    'test-only': { support: { refused: CHOOSES } },
    'test-isolation': {
      support: { refused: 'each file has a runtime of its own', when: (kind) => kind !== 'process' },
      takes: 'value',
      aliases: ['experimental-test-isolation'],
    },
    'test-global-setup': {
      support: { refused: 'make it one of the "environments" of tmock\'s configuration' },
      takes: 'value',
    },
    'test-update-snapshots': { support: { refused: 'tmock checks these snapshots, but does not write them' } },
  },
  unlisted: otherNodeFlag,
};

import { each, type Refused, type SupportTable } from '../common/table.ts';
import type { Values } from '../common/values.ts';

const isEnabled = (value: unknown): boolean => value === true || Boolean((value as Values | null)?.enabled);
const typecheck: Refused = { refused: 'its type tests would not run', when: isEnabled };
const browser: Refused = { refused: 'tmock runs tests in Node, and has no browser', when: isEnabled };

export const table: SupportTable = {
  majors: [2, 3, 4, 5],
  keys: {
    ...each('define envDir envPrefix mode resolve.alias resolve.conditions root', 'honoured'),
    ...each(
      `test.alias test.allowOnly test.clearMocks test.dir test.env test.environment test.environmentOptions test.exclude
      test.fakeTimers test.fileParallelism test.globalSetup test.globals test.include test.maxWorkers test.mockReset
      test.name test.passWithNoTests test.projects test.restoreMocks test.retry test.setupFiles test.snapshotFormat
      test.snapshotSerializers test.testNamePattern test.testTimeout test.unstubEnvs test.unstubGlobals`,
      'honoured',
    ),
    ...each('build server test.bail test.cache test.outputFile test.reporters test.ui test.watch', 'harmless'),
    'test.typecheck': typecheck,
    'test.browser': browser,
    'test.includeSource': { refused: 'the tests inside source files would not run' },
  },
  flags: {
    config: { support: 'honoured', takes: 'value', aliases: ['c'] },
    ...each('dir environment exclude project testTimeout', { support: 'honoured', takes: 'value' }),
    ...each('globals passWithNoTests silent', { support: 'honoured' }),
    ...each('coverage run ui', { support: 'harmless' }),
    watch: { support: 'harmless', aliases: ['w'] },
    ...each('bail outputFile reporter', { support: 'harmless', takes: 'value' }),
    typecheck: { support: typecheck },
    browser: { support: browser },
  },
};

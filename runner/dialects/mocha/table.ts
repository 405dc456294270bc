import { NODE_FLAGS, otherNodeFlag } from '../common/node-flags.ts';
import { each, type Flag, type SupportTable } from '../common/table.ts';

const value = (...aliases: string[]): Flag => ({ support: 'honoured', takes: 'value', aliases });
const toggle = (...aliases: string[]): Flag => ({ support: 'honoured', aliases });
const harmless = (flag: Flag): Flag => ({ ...flag, support: 'harmless' });

export const INTERFACES = ['bdd', 'tdd', 'qunit', 'exports'] as const;

/** Mocha's own options. Each is a flag, and a key of its configuration too. */
const OPTIONS: Record<string, Flag> = {
  ...each('check-leaks delay exit fail-hook-affected-tests forbid-only forbid-pending recursive', toggle()),
  ...each('config extension file opts package retries spec', value()),
  'async-only': toggle('A'),
  bail: toggle('b'),
  fgrep: value('f'),
  global: value('globals'),
  grep: value('g'),
  ignore: value('exclude'),
  invert: toggle('i'),
  jobs: value('j'),
  'node-option': value('n'),
  parallel: toggle('p'),
  require: value('r'),
  sort: toggle('S'),
  timeout: value('t', 'timeouts'),
  ui: {
    ...value('u'),
    support: {
      refused: `tmock has only the interfaces ${INTERFACES.join(', ')}`,
      when: (name) => !INTERFACES.includes([name].flat().at(-1) as never),
    },
  },
  'dry-run': { support: { refused: 'it reports tests as passed without running them; use "tmock list"' } },
  compilers: { ...value(), support: { refused: 'Mocha itself has dropped it; use "require" and "extension"' } },

  // With the first, an error ends Mocha and fails a test here. The next three change only the exit code.
  ...each('allow-uncaught fail-zero pass-on-failing-test-suite posix-exit-codes', harmless(toggle())),
  ...each('diff full-trace inline-diffs list-interfaces list-reporters', harmless(toggle())),
  ...each('watch-files watch-ignore', harmless(value())),
  color: harmless(toggle('c', 'colors', 'C')),
  growl: harmless(toggle('G')),
  reporter: harmless(value('R')),
  'reporter-option': harmless(value('O', 'reporter-options')),
  slow: harmless(value('s')),
  watch: harmless(toggle('w')),
};

export const table: SupportTable = {
  majors: [8, 9, 10, 11, 12],
  keys: Object.fromEntries(Object.entries(OPTIONS).map(([name, { support }]) => [name, support])),
  flags: { ...OPTIONS, ...NODE_FLAGS, ...each('inspect inspect-brk', harmless(toggle())) },
  unlisted: otherNodeFlag,
};

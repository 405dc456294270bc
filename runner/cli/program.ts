import { Command, CommanderError, Option } from 'commander';
import { flagOf, OPTION_KEYS, OPTIONS } from '../settings/options.ts';
import type { Flags } from '../settings/resolve.ts';
import { version } from '../system/install.ts';
import { statOf } from '../system/real-fs.ts';
import { suggestion, UsageError } from '../system/usage-error.ts';

const COMMANDS = {
  run: { operands: '[paths...]', help: 'run tests (the default command)' },
  watch: { operands: '[paths...]', help: 'run tests, then rerun those that a change reaches' },
  list: { operands: '[paths...]', help: 'print the full name of each selected test' },
  bisect: { operands: '<name> [paths...]', help: 'find the earlier tests that make a test fail' },
  merge: { operands: '<files...>', help: "join the shards' ndjson files into any report" },
  compare: { operands: '[paths...]', help: "run the project's own runner and tmock, and print what differs" },
  init: { operands: '', help: "write tmock.config.ts, with what another runner's test script says" },
} as const;

export type CommandName = keyof typeof COMMANDS;

export interface Invocation {
  readonly command: CommandName;
  readonly operands: string[];
  /** Those of the operands that name tests. */
  readonly paths: string[];
  readonly flags: Flags;
}

const EXAMPLES = `
Examples:
  tmock run                                  every test
  tmock run src/cart --filter 'Cart.*'       one suite in one folder
  tmock run --output junit:report.xml        with a report for CI
  tmock run --repeat 100 --shuffle           look for flaky tests
  tmock run --explore                        look for races
  tmock run --globals test/*.js              files that do not import describe and it
  tmock list -t checkout                     what a selection holds

GoogleTest's --gtest_* and --gmock_* flags work too, as do its variables and Bazel's.

Exit codes: 0 passed, 1 failed or nothing selected, 2 wrong use, 130 and 143 interrupted.`;

function addOptions(program: Command): void {
  for (const key of OPTION_KEYS) {
    const { flag, help, group, repeatable } = OPTIONS[key];
    if (!flag) continue;
    const option = new Option(flag, help).helpGroup(group ?? 'Options:');
    if (repeatable) option.argParser((value: string, earlier: string[] = []) => [...earlier, value]);
    // Each switch has its opposite, so that a flag can overrule the configuration.
    const opposite = option.negate ? flagOf(key) : flagOf(key).replace('--', '--no-');
    const options = option.required ? [option] : [option, new Option(opposite).hideHelp()];
    for (const one of options.toSorted((a, b) => Number(a.negate) - Number(b.negate))) program.addOption(one);
  }
  program.option('--watch', 'the same as tmock watch');
  program.option('--config <file>', 'use this file, not tmock.config.ts or package.json');
}

function createProgram(): Command {
  const commands = Object.entries(COMMANDS).map(
    ([name, { operands, help }]) => `  ${`${name} ${operands}`.padEnd(26)}${help}`,
  );
  const program = new Command('tmock')
    .usage('[command] [options] [paths...]')
    .description(`A test runner for TypeScript, with mocks built in.\n\nCommands:\n${commands.join('\n')}`)
    .version(version, '-v, --version')
    .argument('[words...]')
    .addHelpText('after', EXAMPLES)
    .configureOutput({ writeErr: () => {} })
    .exitOverride();
  addOptions(program);
  return program;
}

/** Node's spelling. Commander would also take a path after the bare flag for its value. */
function splitInspectFlag(word: string): string[] {
  return word.startsWith('--inspect-brk=') ? ['--inspect-brk', word.replace('brk', 'port')] : [word];
}

/** The number after `--explore` may be left out, and commander would take a path or a command for it. */
function closeBareExplore(word: string, index: number, args: readonly string[]): string {
  const next = args[index + 1];
  if (word !== '--explore' || next === undefined || /^[-+]?\d[\d.]*$/.test(next)) return word;
  return isCommand(next) || /[./\\*]/.test(next) || statOf(next) ? '--explore=true' : word;
}

function isCommand(word: string | undefined): word is CommandName {
  return word !== undefined && Object.hasOwn(COMMANDS, word);
}

/** Undefined when `--help` or `--version` has been answered. */
export function parseCommandLine(args: readonly string[]): Invocation | undefined {
  const program = createProgram();
  try {
    program.parse(args[0] === 'help' ? ['--help'] : args.map(closeBareExplore).flatMap(splitInspectFlag), {
      from: 'user',
    });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return undefined;
    throw new UsageError(
      `${error.message.replace(/^error: (.)/, (_, first) => first.toUpperCase())}\nSee tmock --help.`,
    );
  }
  const [first, ...rest] = program.args;
  const hint = first === undefined || isCommand(first) || statOf(first) ? '' : suggestion(first, Object.keys(COMMANDS));
  if (hint) throw new UsageError(`"${first}" is neither a command nor a path.${hint}`);
  const command = isCommand(first) ? first : 'run';
  const operands = isCommand(first) ? rest : program.args;
  const wanted = COMMANDS[command].operands;
  if (operands.length === 0 ? wanted.startsWith('<') : wanted === '')
    throw new UsageError(`Usage: tmock ${command} ${wanted}`.trimEnd());
  const { watch, ...flags } = program.opts();
  if (watch && command !== 'run' && command !== 'watch') throw new UsageError(`tmock ${command} has no --watch.`);
  const paths = wanted.endsWith('[paths...]') ? operands.slice(wanted.split(' ').length - 1) : [];
  return { command: watch ? 'watch' : command, operands, paths, flags };
}

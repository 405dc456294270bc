import { resolve } from 'node:path';
import type { Command, PipelineNode, Statement } from 'unbash';
import { displayPath } from '../../../system/paths.ts';
import { type Known, launchOf, programOf } from './launchers.ts';
import { type FanOut, PACKAGE_MANAGERS } from './package-managers.ts';
import type * as Parser from './parser.ts';
import { quote } from './quote.ts';
import { TASK_RUNNERS } from './task-runners.ts';
import { expandValue, expandWord, type Surroundings, spellCommand, UnknownValue, type Word } from './words.ts';
import { type Package, packageAt, scriptsOf, variablesOf } from './workspace.ts';

/** One program that a script starts, with every launcher before it taken off. */
export interface Step {
  /** The script that holds it. */
  readonly script: string;
  /** The scripts of its package that are running, that one last. */
  readonly within: readonly string[];
  /** As it is written there. */
  readonly text: string;
  /** Empty if it is not a plain command. */
  readonly program: string;
  readonly args: readonly Word[];
  /** Those that the script adds for it. */
  readonly variables: ReadonlyMap<string, Word>;
  readonly nodeFlags: readonly Word[];
  /** The package in whose folder it starts. */
  readonly home: Package;
  /** The command that led to it from the package whose script is read, if it was reached through another. */
  readonly entry?: string;
  /** Why the fields above may not be the whole truth. */
  readonly doubt?: string;
}

/** The package whose scripts are read. */
export interface ScriptSource {
  readonly folder: string;
  readonly scripts: Readonly<Record<string, unknown>>;
  readonly env: NodeJS.ProcessEnv;
  readonly parse: typeof Parser.parse;
  isRunner(program: string): boolean;
}

/** The state of one shell. */
interface Shell {
  /** The scripts that are running, outermost first. */
  readonly callers: readonly { readonly folder: string; readonly script: string }[];
  home: Package;
  readonly entry?: string;
  readonly exported: Map<string, Word>;
  readonly local: Map<string, Word>;
  readonly nodeFlags: readonly Word[];
  doubt: string | undefined;
}

/** Built-in commands after which the rest of a script means something else. */
const CHANGES_THE_SHELL = /^(cd|pushd|popd|source|\.|eval|alias|unset|set|shopt|exit|declare|readonly|read)$/;
const HARMLESS_BUILT_IN = /^set( -[eux]+| -[eux]*o pipefail)+$/;

const FAN_OUTS = new Map<string, FanOut>(Object.entries({ ...PACKAGE_MANAGERS, ...TASK_RUNNERS }));

class ScriptReader {
  readonly steps: Step[] = [];
  readonly #source: ScriptSource;

  constructor(source: ScriptSource) {
    this.#source = source;
  }

  /** A package manager puts the arguments at the end of the script's text, and runs its `pre` and `post` around it. */
  call(name: string, args: readonly Word[], from: Shell): void {
    const [{ folder }, scripts] = [from.home, scriptsOf(from.home)];
    for (const script of [`pre${name}`, name, `post${name}`].filter((one) => Object.hasOwn(scripts, one))) {
      const text = [scripts[script], ...(script === name ? args.map(({ source }) => source) : [])].join(' ');
      const shell = { ...subshellOf(from), callers: [...from.callers, { folder, script }], local: new Map() };
      if (from.callers.some((one) => one.script === script && one.folder === folder))
        this.#giveUp(text, shell, `the script "${script}" calls itself`);
      else this.read(text, shell);
    }
  }

  read(text: string, shell: Shell): void {
    const { commands, errors } = this.#source.parse(text);
    if (errors?.[0]) this.#giveUp(text, shell, `it is no valid shell command (${errors[0].message})`);
    else this.#statements(commands, text, shell);
  }

  #giveUp(text: string, shell: Shell, doubt: string, program = ''): void {
    this.#add(shell, { text, program, args: [], doubt });
  }

  #add(shell: Shell, step: Pick<Step, 'text' | 'program' | 'args' | 'doubt'>): void {
    const { callers, exported, nodeFlags, doubt, home } = shell;
    const [script, entry] = [callers.at(-1)?.script ?? '', this.#entryOf(shell, step.text)];
    const within = callers.filter(({ folder }) => folder === home.folder).map((one) => one.script);
    this.steps.push({ doubt, ...step, script, within, variables: new Map(exported), nodeFlags, home, entry });
  }

  /** What leads to `command` from the first package. Undefined if the shell has never left that. */
  #entryOf({ entry, home }: Shell, command: string): string | undefined {
    const path = displayPath(this.#source.folder, home.folder);
    return entry ?? (path ? `(cd ${quote(path)} && ${command})` : undefined);
  }

  #statements(statements: readonly Statement[], text: string, shell: Shell): void {
    for (const { command } of statements) {
      if (command.type !== 'AndOr') this.#node(command, text, shell);
      else
        for (const [index, node] of command.commands.entries())
          if (command.operators[index - 1] === '||') this.#fallback(node, text, shell);
          else this.#node(node, text, shell);
    }
  }

  #fallback(node: PipelineNode, text: string, shell: Shell): void {
    const own = { ...subshellOf(shell), doubt: 'it runs only if the command before it fails' };
    this.#node(node, text, own);
    const stateOf = ({ exported, local, home }: Shell): string => JSON.stringify([...exported, ...local, home.folder]);
    if (stateOf(own) !== stateOf(shell))
      shell.doubt ??= `${text.slice(node.pos, node.end)} holds only if the command before it fails`;
  }

  #node(node: PipelineNode, text: string, shell: Shell): void {
    const own = text.slice(node.pos, node.end);
    if (node.type === 'Command') this.#command(node, own, shell);
    else if (node.type === 'Redirected') this.#node(node.command, text, shell);
    else if (node.type === 'BraceGroup') this.#statements(node.body.commands, text, shell);
    else if (node.type === 'Subshell') this.#statements(node.body.commands, text, subshellOf(shell));
    else if (node.type === 'Pipeline' && node.prefixes.every(({ type }) => type === 'Time'))
      for (const command of node.commands) this.#node(command, text, subshellOf(shell));
    else {
      this.#giveUp(own, shell, 'it is not a plain command');
      if (/\w=|\b(cd|source)\b/.test(own)) shell.doubt ??= `${own} may change what follows it`;
    }
  }

  #command(command: Command, text: string, shell: Shell): void {
    const name = command.name?.value;
    const isSetting = name === undefined || name === 'export';
    const target = isSetting ? shell : subshellOf(shell);
    const { home } = shell;
    const { env, folder } = this.#source;
    const around = (state: Shell): Surroundings => ({
      folder: home.folder,
      inherited: home.folder === folder ? env : { ...env, ...variablesOf(home, env) },
      variables: new Map([...state.local, ...state.exported]),
    });
    try {
      const words: Word[] = [];
      for (const part of [...command.prefix, ...(command.name ? [command.name] : []), ...command.args]) {
        if (part.type === 'Word') words.push(...expandWord(part, around(shell)));
        if (part.type !== 'Assignment') continue;
        if (part.value.type !== 'Word' || part.append || part.index) throw new UnknownValue(`${part.text} is not sh`);
        const isExported = name !== undefined || shell.exported.has(part.name) || part.name in env;
        (isExported ? target.exported : target.local).set(part.name, expandValue(part.value, around(target)));
      }
      if (name === 'export')
        for (const { value } of words.slice(1)) {
          const local = shell.local.get(value);
          if (local) shell.exported.set(value, local);
          else if (!/^\w+$/.test(value)) throw new UnknownValue(`${value} is not the name of a variable`);
        }
      else if (CHANGES_THE_SHELL.test(name ?? '')) {
        const path = name === 'cd' && words.length === 2 ? words[1]?.value : undefined;
        const next = path === undefined ? undefined : packageAt(resolve(home.folder, path));
        if (next) shell.home = next;
        else if (!HARMLESS_BUILT_IN.test(text)) shell.doubt ??= `"${text}" changes what follows it`;
      } else if (words.length > 0) this.#launch(words, text, target);
    } catch (error) {
      if (!(error instanceof UnknownValue)) throw error;
      if (isSetting || CHANGES_THE_SHELL.test(name)) shell.doubt ??= error.message;
      else this.#giveUp(text, shell, error.message, /[$`]/.test(name) ? '' : programOf(name));
    }
  }

  #launch(words: readonly Word[], text: string, from: Shell): void {
    const [first, ...args] = words;
    const program = programOf(first?.value ?? '', this.#source.isRunner);
    const command = spellCommand(from.exported, words);
    const shell = { ...from, entry: this.#entryOf(from, command) };
    const errands = FAN_OUTS.get(program)?.(args, { home: shell.home, script: shell.callers.at(-1)?.script ?? '' });
    if (errands) {
      for (const one of errands)
        this.#launch(one.words, text, { ...shell, home: one.home, entry: shell.entry ?? command });
      return;
    }
    const known: Known = {
      scripts: Object.keys(scriptsOf(shell.home)),
      startsTests: (name) => this.#source.isRunner(name) || FAN_OUTS.has(name),
    };
    const launch = launchOf(program, args, known);
    if (!launch) this.#add(shell, { text, program, args });
    else if (launch.kind === 'scripts') for (const call of launch.calls) this.call(call.name, call.args, shell);
    else {
      const inner = { ...shell, exported: new Map([...shell.exported, ...(launch.variables ?? [])]), local: new Map() };
      if (launch.kind === 'shell') this.read(launch.text, inner);
      else {
        if (launch.skipped) this.#add(shell, { text: launch.skipped, program: launch.skipped, args: [] });
        this.#launch(launch.words, text, { ...inner, nodeFlags: [...shell.nodeFlags, ...(launch.nodeFlags ?? [])] });
      }
    }
  }
}

function subshellOf(shell: Shell): Shell {
  return { ...shell, exported: new Map(shell.exported), local: new Map(shell.local) };
}

/** What the script called `name` would start, in order. With `text`, that is read in its place. Nothing is run. */
export function stepsOf(name: string, source: ScriptSource, text?: string): Step[] {
  const reader = new ScriptReader(source);
  const { folder, scripts } = source;
  const home = { folder, manifest: { scripts } };
  const shell: Shell = { callers: [], home, exported: new Map(), local: new Map(), nodeFlags: [], doubt: undefined };
  if (text === undefined) reader.call(name, [], shell);
  else reader.read(text, { ...shell, callers: [{ folder, script: name }] });
  return reader.steps;
}

// Programs whose work is to start another.
import { quote } from './quote.ts';
import { literal, type Word } from './words.ts';

/** What a launcher comes to. */
export type Launch =
  | {
      readonly kind: 'program';
      readonly words: readonly Word[];
      readonly variables?: readonly (readonly [string, Word])[];
      readonly nodeFlags?: readonly Word[];
      /** The launcher has work of its own, which is left out. */
      readonly skipped?: string;
    }
  | { readonly kind: 'scripts'; readonly calls: readonly { name: string; args: readonly Word[] }[] }
  | { readonly kind: 'shell'; readonly text: string; readonly variables?: readonly (readonly [string, Word])[] };

export interface Known {
  /** The names of the scripts of `package.json`. */
  readonly scripts: readonly string[];
  /** Whether a program runs tests, or has other packages run theirs. */
  startsTests(program: string): boolean;
}

type Launcher = (args: readonly Word[], known: Known) => Launch | undefined;

const QUIET_FLAG =
  /^(-s|-q|-y|--silent|--quiet|--yes|--no|--no-install|--if-present|--offline|--prefer-offline|--loglevel=.*)$/;
const NODE_FLAG_WITH_VALUE =
  /^(-r|-C|--(require|import|loader|experimental-loader|conditions|env-file(-if-exists)?|disable-warning))$/;

/** `./node_modules/.bin/tool` and `node_modules/tool/bin/tool.js` are both `tool`. A file of the project's is not. */
export function programOf(path: string, isRunner?: (program: string) => boolean): string {
  const owner = /^(?:.*[\\/])?node_modules[\\/]([^\\/]*)/.exec(path)?.[1];
  if (owner === undefined && /[\\/]/.test(path)) return path;
  const name = path.replace(/^.*[\\/]/, '').replace(/(?<=.)@.*$|\.([cm]?js|cmd|exe)$/, '');
  // A runner's package has more ways in, such as `dist/cli.js`.
  return owner && isRunner?.(owner) && !isRunner(name) ? owner : name;
}

function dropWhile(words: readonly Word[], pattern: RegExp): readonly Word[] {
  const first = words.findIndex(({ value }) => !pattern.test(value));
  return first < 0 ? [] : words.slice(first);
}

function program(words: readonly Word[]): Launch | undefined {
  return words[0] && !words[0].value.startsWith('-') ? { kind: 'program', words } : undefined;
}

function takeVariables(args: readonly Word[]): { words: readonly Word[]; variables: [string, Word][] } {
  const words = dropWhile(args, /^[A-Za-z_]\w*=/);
  const variables = args.slice(0, args.length - words.length).map(({ value, source }): [string, Word] => {
    const start = value.slice(0, value.indexOf('=') + 1);
    const own = literal(value.slice(start.length));
    const isOpen = source !== quote(value) && source.startsWith(start);
    return [start.slice(0, -1), isOpen ? { ...own, source: source.slice(start.length) } : own];
  });
  return { words, variables };
}

const withVariables: Launcher = (args) => {
  const { words, variables } = takeVariables(args);
  return program(words) && { kind: 'program', words, variables };
};

const execute: Launcher = (args) => {
  const words = dropWhile(dropWhile(args, QUIET_FLAG), /^--$/);
  return program(words);
};

function callScript(args: readonly Word[], { scripts }: Known, needsDashes: boolean): Launch | undefined {
  const [name, ...rest] = dropWhile(args, QUIET_FLAG);
  if (!name || !scripts.includes(name.value)) return undefined;
  const dashes = rest.findIndex(({ value }) => value === '--');
  if (!needsDashes)
    return { kind: 'scripts', calls: [{ name: name.value, args: dashes === 0 ? rest.slice(1) : rest }] };
  // Before the dashes, flags are npm's own.
  const before = (dashes < 0 ? rest : rest.slice(0, dashes)).filter(({ value }) => !QUIET_FLAG.test(value));
  if (before.some(({ value }) => value.startsWith('-'))) return undefined;
  return {
    kind: 'scripts',
    calls: [{ name: name.value, args: [...before, ...(dashes < 0 ? [] : rest.slice(dashes + 1))] }],
  };
}

const npm: Launcher = (args, known) => {
  const [command, ...rest] = dropWhile(args, QUIET_FLAG);
  if (/^(exec|x)$/.test(command?.value ?? '')) return execute(rest, known);
  if (/^(test|t)$/.test(command?.value ?? '')) return callScript([literal('test'), ...rest], known, true);
  return /^run(-script)?$/.test(command?.value ?? '') ? callScript(rest, known, true) : undefined;
};

/** pnpm runs every script that `/pattern/` matches. */
export function scriptsNamedBy(word: string, scripts: readonly string[]): string[] {
  const source = /^\/(.+)\/$/.exec(word)?.[1];
  try {
    return scripts.filter((name) => (source === undefined ? name === word : new RegExp(source).test(name)));
  } catch {
    return [];
  }
}

function matchingScripts([first, ...args]: readonly Word[], { scripts }: Known): Launch | undefined {
  const names = scriptsNamedBy(first?.value ?? '', scripts);
  return names.length > 0 ? { kind: 'scripts', calls: names.map((name) => ({ name, args })) } : undefined;
}

/** A word that is neither a command of theirs nor a script is a program. */
const yarnOrPnpm: Launcher = (args, known) => {
  const words = dropWhile(args, QUIET_FLAG);
  const command = words[0]?.value ?? '';
  if (/^(exec|dlx)$/.test(command)) return execute(words.slice(1), known);
  if (/^(workspaces?|recursive|install)$/.test(command)) return undefined;
  const named = command === 'run' ? words.slice(1) : words;
  return callScript(named, known, false) ?? matchingScripts(named, known) ?? execute(named, known);
};

/** npm-run-all: in a name, `*` stands for one part between colons and `**` for any number. */
const runAll: Launcher = (args, { scripts }) => {
  const names = args.map(({ value }) => value).filter((value) => !/^-(-[a-z-]+|[a-z]+)$/.test(value));
  const matching = names.map((name) => {
    const source = name.replace(/\*\*?|[^\w]/g, (token) => ({ '*': '[^:]*', '**': '.*' })[token] ?? `\\${token}`);
    return scripts.filter((script) => new RegExp(`^${source}$`).test(script));
  });
  if (matching.some((found) => found.length === 0)) return undefined;
  return { kind: 'scripts', calls: [...new Set(matching.flat())].map((name) => ({ name, args: [] })) };
};

/** Coverage tools have dozens of flags, so the program is told by its name and not by its place. */
function measureCoverage(name: string): Launcher {
  return (args, known) => {
    const start = args.findIndex(
      ({ value }) => known.startsTests(programOf(value, known.startsTests)) || isLauncher(programOf(value)),
    );
    if (start < 0) return undefined;
    const nodeFlags = args.slice(0, start).flatMap(({ value }, index): Word[] => {
      const module = /^(-i|--require)$/.test(value) ? args[index + 1]?.value : /^--require=(.*)/.exec(value)?.[1];
      return module ? [literal('--require'), literal(module)] : [];
    });
    // istanbul takes the program's arguments after two dashes.
    const words = args.slice(start).filter(({ value }) => name !== 'istanbul' || value !== '--');
    return { kind: 'program', words, nodeFlags, skipped: name };
  };
}

const node: Launcher = (args, known) => {
  if (args[0]?.value === '--run') return callScript(args.slice(1), known, true);
  let start = 0;
  while (args[start]?.value.startsWith('-')) start += NODE_FLAG_WITH_VALUE.test(args[start]?.value ?? '') ? 2 : 1;
  const isInstalled = /(^|[\\/])node_modules[\\/]/.test(args[start]?.value ?? '');
  return isInstalled ? { kind: 'program', words: args.slice(start), nodeFlags: args.slice(0, start) } : undefined;
};

const tsx: Launcher = (args, known) => {
  const launch = node(args, known);
  if (launch?.kind !== 'program') return launch;
  return { ...launch, nodeFlags: [literal('--import'), literal('tsx'), ...(launch.nodeFlags ?? [])] };
};

const shell: Launcher = ([flag, text, ...rest]) =>
  flag?.value === '-c' && text && rest.length === 0 ? { kind: 'shell', text: text.value } : undefined;

const LAUNCHERS: Readonly<Record<string, Launcher>> = {
  env: withVariables,
  'cross-env': withVariables,
  'cross-env-shell': (args) => {
    const { words, variables } = takeVariables(args);
    return { kind: 'shell', text: words.map(({ value }) => value).join(' '), variables };
  },
  sh: shell,
  bash: shell,
  exec: program,
  npx: execute,
  pnpx: execute,
  bunx: execute,
  npm,
  yarn: yarnOrPnpm,
  pnpm: yarnOrPnpm,
  bun: ([command, ...rest], known) => (command?.value === 'run' ? callScript(rest, known, false) : undefined),
  'npm-run-all': runAll,
  'npm-run-all2': runAll,
  'run-s': runAll,
  'run-p': runAll,
  nyc: measureCoverage('nyc'),
  c8: measureCoverage('c8'),
  istanbul: measureCoverage('istanbul'),
  node,
  tsx,
};

export function isLauncher(name: string): boolean {
  return Object.hasOwn(LAUNCHERS, name);
}

/** Undefined if the program is no launcher, or is used in a way that is not known here. */
export function launchOf(name: string, args: readonly Word[], known: Known): Launch | undefined {
  return isLauncher(name) ? LAUNCHERS[name]?.(args, known) : undefined;
}

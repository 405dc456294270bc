import { emitKeypressEvents, type Key } from 'node:readline';

export type KeyCommand =
  | { readonly name: 'all' | 'again' | 'failed' | 'update' | 'help' | 'quit' }
  | { readonly name: 'path' | 'title'; readonly pattern: string };

export const KEY_HELP = `  a       run all tests, and clear both filters
  f       run the failed tests
  p       filter by path
  t       filter by test name
  u       update snapshots
  Enter   run again
  q       quit
`;

const COMMANDS = { a: 'all', f: 'failed', u: 'update', r: 'again', h: 'help', '?': 'help', q: 'quit' } as const;
const PROMPTS = {
  p: { name: 'path', label: 'Part of a path, or a regular expression (empty for all): ' },
  t: { name: 'title', label: 'Test name, as a regular expression (empty for all): ' },
} as const;
const ERASE_LINE = '\r\x1b[2K';

export interface KeyListener {
  onCommand(command: KeyCommand): void;
  /** A prompt was left with Escape. */
  onCancel(): void;
  write(text: string): void;
}

/** Reads commands from stdin: keys on a terminal, and the same characters from a pipe. The pipe's end ends nothing. */
export class Keys {
  readonly #listener: KeyListener;
  readonly #isTerminal = process.stdin.isTTY === true;
  #prompt: { readonly name: 'path' | 'title'; readonly label: string; typed: string[] } | undefined;
  #promptsHeld = false;
  /** In a pipe, the line break after `a` is not a command of its own. */
  #lineIsEmpty = true;

  constructor(listener: KeyListener) {
    this.#listener = listener;
    emitKeypressEvents(process.stdin);
    process.stdin.on('keypress', this.#onKey).on('error', () => {});
    this.#setRaw(true);
  }

  get isPrompting(): boolean {
    return this.#prompt !== undefined;
  }

  /** While a run prints, a prompt takes what is typed but is not drawn. */
  holdPrompts(hold: boolean): void {
    this.#promptsHeld = hold;
    this.#draw();
  }

  close(): void {
    process.stdin.off('keypress', this.#onKey).pause();
    this.#setRaw(false);
  }

  readonly #onKey = (text: string | undefined, key: Key): void => {
    const isEnter = key.name === 'enter' || (this.#isTerminal && key.name === 'return');
    const wasEmpty = this.#lineIsEmpty;
    if (key.name !== 'return') this.#lineIsEmpty = isEnter;
    // A raw terminal sends no signals.
    if (key.ctrl && key.name === 'c') process.emit('SIGINT', 'SIGINT');
    else if (key.ctrl && key.name === 'z') this.#suspend();
    else if (this.#prompt) this.#edit(text, key, isEnter);
    else if (key.ctrl && key.name === 'd') this.#listener.onCommand({ name: 'quit' });
    else if (isEnter && (this.#isTerminal || wasEmpty)) this.#listener.onCommand({ name: 'again' });
    else this.#onCharacter(text ?? '');
  };

  #onCharacter(character: string): void {
    if (Object.hasOwn(COMMANDS, character))
      this.#listener.onCommand({ name: COMMANDS[character as keyof typeof COMMANDS] });
    else if (character === 'p' || character === 't') {
      this.#prompt = { ...PROMPTS[character], typed: [] };
      this.#draw();
    }
  }

  #edit(text: string | undefined, key: Key, isEnter: boolean): void {
    const prompt = this.#prompt;
    if (!prompt) return;
    if (isEnter || key.name === 'escape') {
      this.#prompt = undefined;
      if (this.#isTerminal && !this.#promptsHeld) this.#listener.write(ERASE_LINE);
      if (isEnter) this.#listener.onCommand({ name: prompt.name, pattern: prompt.typed.join('').trim() });
      else this.#listener.onCancel();
    } else if (key.name === 'backspace') prompt.typed.pop();
    else if (key.ctrl && key.name === 'u') prompt.typed = [];
    else if (text && text >= ' ' && !key.ctrl) prompt.typed.push(text);
    this.#draw();
  }

  #draw(): void {
    if (!this.#prompt || !this.#isTerminal || this.#promptsHeld) return;
    // A line that wrapped could not be erased, so a long one shows its end.
    const line = [...this.#prompt.label, ...this.#prompt.typed].slice(1 - (process.stdout.columns || 80));
    this.#listener.write(ERASE_LINE + line.join(''));
  }

  #suspend(): void {
    if (!this.#isTerminal || process.platform === 'win32') return;
    this.#setRaw(false);
    process.once('SIGCONT', () => this.#setRaw(true));
    // The whole group, as the terminal would: `npx` must stop too.
    process.kill(0, 'SIGTSTP');
  }

  #setRaw(raw: boolean): void {
    if (this.#isTerminal) process.stdin.setRawMode(raw);
  }
}

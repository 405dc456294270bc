/** Flags that say what the runner's own process is for, and those of them that take the next word as their value. */
const NOT_INHERITED = /^(?:--(?:inspect|debug|watch|test|input-type|eval|print)(?:[=-].*)?|-[ep]|-pe)$/s;
const TAKES_VALUE = /^(?:--(?:inspect-port|debug-port|watch-path|input-type|eval|print)|-[ep]|-pe)$/;

/** Those of the runner's own Node flags that a worker process gets too, as a thread does by itself. */
export function inheritedFlags(execArgv: readonly string[]): string[] {
  return execArgv.filter((word, index) => !NOT_INHERITED.test(word) && !TAKES_VALUE.test(execArgv[index - 1] ?? ''));
}

/** Whether Node or the system reads the variable only as a process starts. */
export function isReadAtStart(variable: string): boolean {
  return /^(?:NODE_(?!ENV$)|UV_|LANG|LC_|ICU_|OPENSSL_|SSL_|LD_|DYLD_|HOME$)|_PROXY$/i.test(variable);
}

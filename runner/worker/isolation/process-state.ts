import { getPriority } from 'node:os';

// Taken before a test can replace them.
const { chdir, cwd, umask, getuid, geteuid, getgid, getegid, getgroups, setUncaughtExceptionCaptureCallback } = process;

/** What a process can give up, and may not be able to get back. */
function privileges(): string {
  const ids = [getuid, geteuid, getgid, getegid, getgroups].map((read) => read?.());
  return `${ids} ${getPriority()}`;
}

/** What the system keeps for a process, and a file may change. The time zone follows `process.env`. */
export class ProcessState {
  readonly #folder = cwd();
  readonly #title = process.title;
  readonly #umask = umask();
  readonly #privileges = privileges();

  /** Returns whether everything is as it was. */
  restore(): boolean {
    try {
      chdir(this.#folder);
      umask(this.#umask);
      setUncaughtExceptionCaptureCallback(null);
      if (process.title !== this.#title) process.title = this.#title;
      return privileges() === this.#privileges;
    } catch {
      return false;
    }
  }
}

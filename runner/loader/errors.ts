export interface Position {
  path: string;
  /** From 1. */
  line: number;
  column: number;
}

/** Makes `error` point at the user's source, where its own stack holds only the loader's frames. */
export function pointAt<Thrown extends Error>(error: Thrown, { path, line, column }: Position): Thrown {
  error.stack = `${error.name}: ${error.message}\n    at ${path}:${line}:${column}`;
  return error;
}

export function codedError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

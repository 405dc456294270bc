/** Below this, the order of files cannot matter, and the order of their names reads better. */
const WORTH_MOVING_MS = 100;

/** Starts the long files first, so that no worker is left alone with one at the end. A new file may be long. */
export function longestFirst<File>(files: readonly File[], lastDuration: (file: File) => number | undefined): File[] {
  const weights = new Map(
    files.map((file) => {
      const duration = lastDuration(file) ?? WORTH_MOVING_MS;
      return [file, duration < WORTH_MOVING_MS ? 0 : duration];
    }),
  );
  return files.toSorted((a, b) => (weights.get(b) as number) - (weights.get(a) as number));
}

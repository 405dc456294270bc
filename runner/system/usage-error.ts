/** Wrong use: a flag, the configuration, a path. The message is all that the user sees, and the exit code is 2. */
export class UsageError extends Error {}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replace = (previous[column - 1] as number) + (a[row - 1] === b[column - 1] ? 0 : 1);
      current.push(Math.min(replace, (previous[column] as number) + 1, (current[column - 1] as number) + 1));
    }
    previous = current;
  }
  return previous[b.length] as number;
}

/** ` Did you mean "x"?` for the nearest of `known`, or nothing if none is near. */
export function suggestion(given: string, known: readonly string[]): string {
  const plain = (name: string): string => name.slice(0, 100).toLowerCase().replace(/[-_]/g, '');
  const wanted = plain(given);
  const distanceTo = (name: string): number =>
    Math.min(
      editDistance(wanted, plain(name)),
      wanted.includes(plain(name)) || plain(name).startsWith(wanted) ? 2 : Infinity,
    );
  const [nearest] = known.toSorted((a, b) => distanceTo(a) - distanceTo(b));
  const isNear = nearest !== undefined && distanceTo(nearest) <= Math.max(2, wanted.length * 0.4);
  return isNear ? ` Did you mean "${nearest}"?` : '';
}

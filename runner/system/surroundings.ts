/** A working folder, and the variables that differ there. Undefined takes a variable away. */
export interface Surroundings {
  readonly folder: string;
  readonly variables: Readonly<Record<string, string | undefined>>;
}

/** What must be set or taken away to get from one set of variables to the other. */
export function changesBetween(before: NodeJS.ProcessEnv, after: NodeJS.ProcessEnv): Surroundings['variables'] {
  const names = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  return Object.fromEntries(names.map((name) => [name, after[name]]));
}

export function changeVariables(variables: Surroundings['variables']): void {
  for (const [name, value] of Object.entries(variables))
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
}

/** Moves this process there for the time of `work`. Whatever that changes of the folder and the variables is undone. */
export async function inSurroundings<Result>(
  { folder, variables }: Surroundings,
  work: () => Promise<Result>,
): Promise<Result> {
  const [home, before] = [process.cwd(), { ...process.env }];
  process.chdir(folder);
  changeVariables(variables);
  try {
    return await work();
  } finally {
    changeVariables(changesBetween(process.env, before));
    process.chdir(home);
  }
}

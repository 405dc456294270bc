import { suggestion, UsageError } from '../../system/usage-error.ts';
import type { Adoption } from './adoption.ts';
import { fitsName, selectsProject } from './project-names.ts';

/** A project of the run, and the start of the runner that it belongs to. */
export interface NamedProject {
  readonly name: string;
  readonly adoption: Adoption;
  readonly top: Adoption;
}

/** A script that starts the runner several times makes a project of each start, named after its script. */
function projectsOf(tops: readonly Adoption[]): NamedProject[] {
  const taken = new Set<string>();
  const unique = (wanted: string): string => {
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted} #${number}`;
    taken.add(name);
    return name;
  };
  return tops.flatMap((top) => {
    const script = tops.length > 1 ? top.context.command?.name : undefined;
    if (top.projects.length === 0) return script ? { name: script, adoption: top, top } : [];
    return top.projects.map((adoption, index) => ({
      name: unique([script, adoption.name || String(index)].filter(Boolean).join('/')),
      adoption,
      top,
    }));
  });
}

/** What `--project`, or else the script, selects. */
export interface ProjectSelection {
  /** All that `--project` could name. */
  readonly names: readonly string[];
  /** Empty if the configuration has no projects, and undefined if nothing is left to run. */
  readonly selected: readonly NamedProject[] | undefined;
}

export function selectProjects(tops: readonly Adoption[], given: readonly string[]): ProjectSelection {
  const all = projectsOf(tops);
  const namesOf = ({ name, adoption }: NamedProject): string[] => [name, adoption.name ?? name, ...adoption.outerNames];
  const names = all.length > 0 ? all.flatMap(namesOf) : tops.flatMap(({ name }) => name ?? []);
  const selected = all.filter((one) =>
    selectsProject(given.length > 0 ? given : one.top.projectPatterns, ...namesOf(one)),
  );
  const isAnyLeft = all.length > 0 ? selected.length > 0 : selectsProject(given, ...names);
  return { names, selected: isAnyLeft ? selected : undefined };
}

/** Throws a `UsageError` if `--project` names no project, or nothing is `left` to run. */
export function checkSelection<Left>(left: Left | undefined, given: readonly string[], names: readonly string[]): Left {
  const known =
    names.length > 0 ? `The projects are: ${[...new Set(names)].join(', ')}.` : 'The configuration has no projects.';
  const unknown = given.find((pattern) => !pattern.startsWith('!') && !names.some((name) => fitsName(pattern, name)));
  if (unknown !== undefined)
    throw new UsageError(`--project ${unknown} names no project.${suggestion(unknown, names)} ${known}`);
  if (left === undefined)
    throw new UsageError(`${given.length > 0 ? '--project' : 'The test script'} leaves no project to run. ${known}`);
  return left;
}

/** What `--project` comes to for one start of the runner itself, which may know no wildcards. Undefined leaves it out. */
export function selectionFor(
  top: Adoption,
  tops: readonly Adoption[],
  used: readonly Adoption[],
): string[] | undefined {
  const given = top.context.projects;
  if (!used.includes(top)) return undefined;
  if (given.length === 0 || top.projects.every((project) => used.includes(project))) return [];
  const namesOf = (isUsed: boolean): string[] =>
    top.projects.filter((project) => used.includes(project) === isUsed).flatMap(({ name }) => name ?? []);
  // To leave out is not to list the rest: the runner may have a project that tmock has missed.
  const onlyLeavesOut = tops.length === 1 && given.every((pattern) => pattern.startsWith('!'));
  return onlyLeavesOut && namesOf(false).length <= top.mostLeftOut
    ? namesOf(false).map((name) => `!${name}`)
    : namesOf(true);
}

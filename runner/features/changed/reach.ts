import { basename, dirname, join, sep } from 'node:path';
import type { PlannedFile } from '../../plan/jobs.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath, isWithin } from '../../system/paths.ts';
import { realpath, statOf } from '../../system/real-fs.ts';
import { isConfiguration, mayInjectImports, setUpModulesOf } from './run-inputs.ts';
import { SourceGraph, type SourceNode, stemOf } from './source-graph.ts';

/** What some changes can reach. */
export interface Reach {
  readonly files: readonly PlannedFile[];
  /** Set if all files run, whatever they import. */
  readonly whyAll?: string;
  /** One reason for each file that runs only because of doubt. */
  readonly doubts: readonly string[];
}

const PROSE = /\.md$|^(LICEN[CS]E|NOTICE|CODEOWNERS|\.\w+ignore|\.gitattributes|\.editorconfig)/;

function snapshotFileOf(testFile: string, { adopted }: Settings): string {
  return adopted?.snapshotPaths?.[testFile] ?? join(dirname(testFile), '__snapshots__', `${basename(testFile)}.snap`);
}

function settingsOfProject(name: string | undefined, settings: Settings): Settings {
  return { ...settings, ...settings.adopted?.projects?.find((project) => project.name === name)?.settings };
}

/** The files that lead to any of `ends`, each with the one that it leads to. */
function leadingTo(ends: Iterable<string>, importers: ReadonlyMap<string, string[]>): Map<string, string> {
  const found = new Map([...ends].map((path) => [path, path]));
  for (const [path, end] of found)
    for (const importer of importers.get(path) ?? []) if (!found.has(importer)) found.set(importer, end);
  return found;
}

function importersIn(nodes: ReadonlyMap<string, SourceNode>): Map<string, string[]> {
  const importers = new Map([...nodes.keys()].map((path): [string, string[]] => [path, []]));
  for (const [path, { files }] of nodes) for (const file of files) importers.get(file)?.push(path);
  return importers;
}

/** A link stands for its target too, and a folder, such as a submodule, for the modules in it. */
function widen(changes: readonly string[], modules: readonly string[]): string[] {
  return changes.flatMap((path) => {
    const stats = statOf(path);
    const real = stats ? realpath(path) : path;
    return stats?.isDirectory() ? [real, ...modules.filter((module) => isWithin(real, module))] : real;
  });
}

function reachInProject(files: readonly PlannedFile[], given: readonly string[], settings: Settings): Reach {
  const setUp = setUpModulesOf(settings).map((path) => realpath(path));
  const realPaths = new Map(files.map(({ path }) => [path, statOf(path) ? realpath(path) : path]));
  const nodes = new SourceGraph(settings).reachOf([...setUp, ...realPaths.values()]);
  const modules = [...nodes.keys()];
  const changes = new Set(widen(given, modules));
  const shown = (path: string): string => displayPath(settings.root, path);
  const all = (whyAll: string): Reach => ({ files, whyAll, doubts: [] });

  const snapshots = new Set(files.map(({ path }) => snapshotFileOf(path, settings)));
  const unnamed = [...changes].filter((path) => !nodes.has(path) && !snapshots.has(path));
  const config =
    [...given, ...changes].find((path) => isConfiguration(path, modules, settings)) ??
    unnamed.find((path) => path.includes(`${sep}__mocks__${sep}`));
  if (config) return all(`${shown(config)} has changed`);
  if (mayInjectImports(settings)) return all('a plug-in may add imports that no file shows');

  // A file that is not found may be gone, or be what another runner's rules would have found for that name.
  const stems = new Set(unnamed.map(stemOf));
  const isChanged = ([path, node]: [string, SourceNode]): boolean =>
    changes.has(path) || (stems.size > 0 && [...node.stems].some((stem) => stems.has(stem)));
  const importers = importersIn(nodes);
  const reached = leadingTo(new Map([...nodes].filter(isChanged)).keys(), importers);

  const stray = unnamed.find((path) => !PROSE.test(basename(path)));
  const doubtOf = (node: SourceNode | undefined): string | undefined =>
    node?.doubt ??
    (stray && node?.usesPackage ? `no file names ${shown(stray)}, and a package may read it` : undefined);
  const doubted = leadingTo(
    modules.filter((path) => doubtOf(nodes.get(path))),
    importers,
  );
  const doubtAt = (path: string): string | undefined => doubtOf(nodes.get(doubted.get(path) ?? ''));

  const changedSetUp = setUp.find((path) => reached.has(path));
  if (changedSetUp) return all(`a change reaches ${shown(changedSetUp)}, which runs for all of them`);
  const doubtInSetUp = setUp.map(doubtAt).find(Boolean);
  if (doubtInSetUp) return all(doubtInSetUp);

  const doubts: string[] = [];
  const isDue = ({ path }: PlannedFile): boolean => {
    const real = realPaths.get(path) as string;
    if (reached.has(real) || changes.has(snapshotFileOf(path, settings))) return true;
    const doubt = doubtAt(real);
    return doubt !== undefined && doubts.push(doubt) > 0;
  };
  return { files: files.filter(isDue), doubts };
}

/** Those of the test files that a change to any of `changes` can reach. In doubt a file is among them. */
export function reachOf(files: readonly PlannedFile[], changes: readonly string[], settings: Settings): Reach {
  if (changes.length === 0) return { files: [], doubts: [] };
  const parts = [...new Set(files.map(({ project }) => project))].map((name) => {
    const own = files.filter(({ project }) => project === name);
    return reachInProject(own, changes, settingsOfProject(name, settings));
  });
  const due = new Set(parts.flatMap((part) => part.files));
  return {
    files: files.filter((file) => due.has(file)),
    whyAll: due.size === files.length ? parts.find(({ whyAll }) => whyAll)?.whyAll : undefined,
    doubts: parts.flatMap(({ doubts }) => doubts),
  };
}

/** For each test file's path, the project's files whose change can reach it. */
export function sourcesOfEach(files: readonly PlannedFile[], settings: Settings): Map<string, string[]> {
  const sources = new Map<string, string[]>();
  for (const name of new Set(files.map(({ project }) => project))) {
    const own = settingsOfProject(name, settings);
    const [graph, setUp] = [new SourceGraph(own), setUpModulesOf(own)];
    for (const { path } of files.filter(({ project }) => project === name)) {
      const reach = graph.reachOf([path, ...setUp]).keys();
      sources.set(path, [...(sources.get(path) ?? []), ...reach, snapshotFileOf(path, own)]);
    }
  }
  return sources;
}

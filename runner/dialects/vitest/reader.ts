import { basename, resolve } from 'node:path';
import { foldersUpFrom } from '../../system/paths.ts';
import type { Adoption } from '../common/adoption.ts';
import { selectsProject } from '../common/project-names.ts';
import type { Reader } from '../common/reader.ts';
import { listOf, mergeValues, type Values } from '../common/values.ts';
import { filtersOf, valuesOfFlags } from './args.ts';
import { adoptVitest } from './config.ts';
import { asEnvironment } from './global-setup.ts';
import { type PluggedIn, plugIn } from './plugins.ts';
import { keysOf } from './project.ts';
import { configIn, type ListedProject, listProjects, load, placeOf, type Source } from './projects.ts';
import { table } from './table.ts';

function testOf({ test }: Values, adoption: Adoption): Values {
  return mergeValues(keysOf(test), valuesOfFlags(adoption.context.args, adoption.isProject));
}

function forTheRun(test: Values): Values {
  const ofFiles = /^(browser|css|deps|environment\w*|includeSource|pool|resolveSnapshotPath|runner|typecheck)$/;
  return Object.fromEntries(Object.entries(test).filter(([key]) => !ofFiles.test(key)));
}

function translate(
  { values: own, root }: Source,
  plugged: PluggedIn,
  test: Values,
  topTest: Values,
  adoption: Adoption,
): Promise<void> {
  const { values, ...tools } = plugged;
  const { major = 0, cwd } = adoption.context;
  // Unlike every other path, this one does not start from the root.
  const dir = test.dir ? resolve(cwd, String(test.dir)) : root;
  // Vite itself honours what its plug-ins set of its own keys.
  adoption.checkKeys({ ...own, test: values.test });
  return adoptVitest({ adoption, major, vite: values, test, topTest, root, dir, ...tools });
}

/** Before version 5, Vitest looks in every folder above the one that it starts in. */
function configAbove(top: Adoption): string | undefined {
  return [...foldersUpFrom(top.folder)]
    .map((one) => configIn(one, top))
    .find((path) => basename(path) !== 'package.json');
}

/** Vitest's root is the folder that it starts in, wherever its configuration lies. */
async function readTop(top: Adoption): Promise<Source> {
  const { cwd, command, args, major } = top.context;
  const start = command ? cwd : top.folder;
  const { root: given, config } = args.flags;
  if (given) {
    const folder = resolve(cwd, String(given));
    top.path = config ? resolve(folder, String(config)) : configIn(folder, top);
  }
  if (command && Number(major) < 5 && basename(top.path) === 'package.json') top.path = configAbove(top) ?? top.path;
  const values = await load(top.path, top);
  const root = resolve(start, String(given ?? keysOf(values.test).root ?? values.root ?? ''));
  return { path: top.path, values, root, place: placeOf(top.path) };
}

/** Before version 5, each `--project` adds what it matches, so two that each leave one out select all. */
function selectedBy(patterns: string[], projects: readonly ListedProject[], major: number): string[] {
  if (patterns.length < 2 || major >= 5) return patterns;
  const names = projects.map(({ name }) => name).filter((name) => patterns.some((one) => selectsProject([one], name)));
  return names.length > 0 ? names : patterns;
}

function refuseCommand(top: Adoption): void {
  const { args, command } = top.context;
  const [first = ''] = args.positionals;
  const where = `in the "${command?.script}" script`;
  if (/^(bench|related|list|init|doctor)$/.test(first))
    top.refuse(first, 'tmock would run the whole suite in its place', `The command "${first}" ${where}`);
  const located = filtersOf(args).find((text) => /:\d+$/.test(text));
  if (located) top.refuse('line', 'tmock does not choose tests by their line', `"${located}" ${where}`);
}

export const reader: Reader = {
  table,
  async read(top) {
    const source = await readTop(top);
    const projects = await listProjects(source, top);
    const plugged = projects ? undefined : await plugIn(source, top);
    const topTest = testOf((plugged ?? source).values, top);
    refuseCommand(top);
    top.name = (keysOf(topTest.name).label ?? topTest.name) as string | undefined;
    top.projectPatterns = selectedBy(listOf(topTest.project), projects ?? [], Number(top.context.major));
    top.mostLeftOut = Number(top.context.major) < 3 ? 0 : 1;
    // With projects the top has no files, so what it says of them counts only where it is inherited.
    if (!plugged) {
      const values = { resolve: source.values.resolve, test: forTheRun(keysOf(source.values.test)) };
      await translate(
        { ...source, values },
        { values, pipeline: undefined, mayMapPaths: false },
        forTheRun(topTest),
        topTest,
        top,
      );
    } else await translate(source, plugged, topTest, topTest, top);

    for (const listed of projects ?? []) {
      const project = top.addProject(listed.path, listed.name);
      project.outerNames = listed.outerNames;
      project.warnings.push(...listed.warnings);
      const own = await plugIn(listed, project);
      const test = testOf(own.values, project);
      // The top that is listed as a project is the top: its flags hold, and its set-ups run once.
      const isTop = listed.values === source.values;
      await translate(
        listed,
        own,
        isTop ? { ...testOf(own.values, top), globalSetup: undefined } : test,
        topTest,
        project,
      );
    }
  },
  asEnvironment,
  comparison: async () => (await import('./comparison.ts')).comparison,
};

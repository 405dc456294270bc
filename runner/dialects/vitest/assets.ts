// Style sheets, and the other files that are no code.
import { readdirSync } from 'node:fs';
import { glob } from '../../plan/discover.ts';
import type { Adopted, Assets } from '../../system/adopted.ts';
import { displayPath, matchesPath } from '../../system/paths.ts';
import { readText } from '../../system/text.ts';
import { valueAt } from '../common/table.ts';
import { listOf } from '../common/values.ts';
import { keysOf, type Project, pathPattern } from './project.ts';

const SHEETS = '**/*.{css,less,sass,scss,styl,stylus,pcss,postcss,sss}';
/** What only a CSS tool gives a meaning. */
const NEEDS_TOOL = /\bcomposes\s*:|@(value|tailwind|apply)\b/;

/** Why the style sheets that are to be applied would not come out as under Vite, if there is a reason. */
function obstacleTo({ include, exclude }: Assets['applied'], { vite, test, root }: Project): string | undefined {
  const sheets = glob([SHEETS], root, []).filter((path) => matchesPath(include, path) && !matchesPath(exclude, path));
  if (sheets.length === 0) return undefined;
  const special = sheets.find((path) => !path.endsWith('.css') || NEEDS_TOOL.test(readText(path)));
  if (special) return `${displayPath(root, special)} is no plain CSS`;
  if (valueAt(vite, 'css.postcss') || readdirSync(root).some((name) => /^(\.postcssrc|postcss\.config)/.test(name)))
    return 'the project uses PostCSS';
  const namesOtherwise = valueAt(test, 'css.modules.classNameStrategy') === 'scoped' || valueAt(vite, 'css.modules');
  return namesOtherwise && sheets.some((path) => path.includes('.module.')) ? 'Vite would name the classes' : undefined;
}

export function adoptAssets(project: Project): Adopted {
  const { adoption, vite, test, root, major } = project;
  const patterns = (given: unknown): string[] => listOf<unknown>(given).map((one) => pathPattern(one, root));
  const { include, exclude } = keysOf(test.css);
  const applied = { include: test.css === true ? [''] : patterns(include), exclude: patterns(exclude) };
  const obstacle = applied.include.length > 0 && obstacleTo(applied, project);
  const { pipeline } = project;
  if (obstacle && !pipeline) adoption.refuse('test.css', `Vite is not installed, and ${obstacle}`);
  return {
    pipeline:
      obstacle && pipeline ? { ...pipeline, patterns: [...pipeline.patterns, pathPattern(SHEETS, root)] } : pipeline,
    keepsClassNames: valueAt(test, 'css.modules.classNameStrategy') === 'non-scoped',
    assets: { root, applied, classHash: major < 3 ? 'md5' : 'sha1', more: patterns(vite.assetsInclude) },
  };
}

// Vitest's rules for style sheets.
import { createHash } from 'node:crypto';
import { displayPath } from '../../../system/paths.ts';
import { valueAt } from '../../common/table.ts';
import { listOf, type Values } from '../../common/values.ts';
import type { ViteOptions } from './vite.ts';

const STYLE = /\.(css|less|s[ac]ss|styl|stylus|p(ost)?css|sss)($|\?)/;

/** What Vite's code for a style sheet imports when there is a DOM. */
export const CLIENT = {
  id: '/@vite/client',
  code: `export function updateStyle(id, textContent) {
  globalThis.document?.head.appendChild(Object.assign(document.createElement('style'), { textContent }));
}
export function removeStyle() {}`,
};

export function isStyle(id: string): boolean {
  return STYLE.test(id) && !/[?&](raw|url)\b/.test(id);
}

/** Whether `test.css` asks for the sheet to be processed. */
export function isProcessed(id: string, config: Values): boolean {
  const css = valueAt(config, 'test.css');
  const matches = (key: string): boolean =>
    listOf<RegExp | string>(valueAt(config, `test.css.${key}`)).some((pattern) => new RegExp(pattern).test(id));
  return typeof css === 'boolean' ? css : matches('include') && !matches('exclude');
}

/** Undefined where Vite is to name the classes. */
export function classNamer(
  config: Values,
  { root, major }: ViteOptions,
): ((name: string, id: string) => string) | undefined {
  const strategy = valueAt(config, 'test.css.modules.classNameStrategy');
  if (strategy === 'scoped') return undefined;
  const hashOf = (id: string): string =>
    createHash(major < 3 ? 'md5' : 'sha1')
      .update(displayPath(root, id))
      .digest('hex')
      .slice(0, 6);
  return (name, id) => (strategy === 'non-scoped' ? name : `_${name}_${hashOf(id)}`);
}

/** The code for a sheet that is not processed. In a CSS module, every name is a class. */
export function unprocessed(id: string, config: Values, options: ViteOptions): string {
  if (!/\.module\.\w+($|\?)/.test(id) || /[?&]inline\b/.test(id)) return 'export default "";';
  const around = (classNamer(config, options) ?? (classNamer({}, options) as (name: string, id: string) => string))(
    '\0',
    id,
  ).split('\0');
  return `export default new Proxy({}, { get: (_, name) => ${JSON.stringify(around)}.join(String(name)) });`;
}

import type { Adopted, Assets } from '../../system/adopted.ts';
import { displayPath, matchesPath } from '../../system/paths.ts';
import { readText } from '../../system/text.ts';
import { markNamespace } from '../interop.ts';
import type { Loaded } from './records.ts';
import { applyStyleSheet, readStyleSheet } from './style-sheets.ts';

const STYLE = /\.(css|less|s[ac]ss|styl|stylus|p(ost)?css|sss)$/;
const ASSET =
  /\.(a?png|jpe?g|gif|svg|ico|webp|avif|bmp|mp[34]|webm|ogg|wav|flac|aac|opus|mov|m4a|vtt|woff2?|eot|[ot]tf|webmanifest|pdf|txt)$/i;
const QUERY = /^\?(raw|url)$/;

/** Whether an import is of something that a bundler would turn into a module. */
export function isAsset(path: string, query: string, assets?: Assets): boolean {
  if (query && QUERY.test(query)) return true;
  return !/\.[jt]s$/.test(path) && (STYLE.test(path) || ASSET.test(path) || matchesPath(assets?.more, path));
}

function withDefault(value: unknown): Loaded {
  return { exports: value, namespace: markNamespace({ default: value }) };
}

function classNamer(shownPath: string, { keepsClassNames, assets }: Adopted): (name: string) => string {
  const hash = process.getBuiltinModule('crypto').createHash(assets?.classHash ?? 'sha1');
  const suffix = hash.update(shownPath).digest('hex').slice(0, 6);
  return (name) => (keepsClassNames ? name : `_${name}_${suffix}`);
}

/** Every name is a class, as in Vitest with its default of leaving CSS unprocessed. */
function cssModule(scoped: (name: string) => string): Loaded {
  const classOf = (name: string | symbol): string | undefined =>
    typeof name === 'symbol' || name === 'then' || name === '__esModule' ? undefined : scoped(name);
  const classes = new Proxy({}, { get: (_, name) => classOf(name) });
  return {
    exports: classes,
    namespace: new Proxy({}, { get: (_, name) => (name === 'default' ? classes : classOf(name)) }),
  };
}

/** A style sheet is empty unless it is to be applied, `?raw` gives a file's text, and any other asset is its URL. */
export function loadAsset(path: string, query: string, root: string, adopted: Adopted = {}): Loaded {
  if (query === '?raw') return withDefault(readText(path));
  const shownPath = displayPath(adopted.assets?.root ?? root, path);
  if (query === '?url' || !STYLE.test(path)) return withDefault(`/${shownPath}`);
  const scoped = /\.module\.\w+$/.test(path) ? classNamer(shownPath, adopted) : undefined;
  const { include, exclude } = adopted.assets?.applied ?? {};
  if (!path.endsWith('.css') || !matchesPath(include, path) || matchesPath(exclude, path))
    return scoped && query === '' ? cssModule(scoped) : withDefault('');
  const { text, classes } = readStyleSheet(path, scoped);
  if (query === '?inline') return withDefault(text);
  applyStyleSheet(text);
  return { exports: classes, namespace: markNamespace({ ...classes, default: scoped && classes }) };
}

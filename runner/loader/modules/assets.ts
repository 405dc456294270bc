import { hashedName } from '../../system/checksummed-file.ts';
import { displayPath } from '../../system/paths.ts';
import { readText } from '../../system/text.ts';
import { markNamespace } from '../interop.ts';
import type { Loaded } from './records.ts';

const STYLE = /\.(css|less|s[ac]ss|styl|stylus|p(ost)?css|sss)$/;
const ASSET =
  /\.(a?png|jpe?g|gif|svg|ico|webp|avif|bmp|mp[34]|webm|ogg|wav|flac|aac|opus|mov|m4a|vtt|woff2?|eot|[ot]tf|webmanifest|pdf|txt)$/i;
const QUERY = /^\?(raw|url)$/;

/** Whether an import is of something that a bundler would turn into a module. */
export function isAsset(path: string, query: string): boolean {
  return query
    ? QUERY.test(query) || isAsset(path, '')
    : !/\.[jt]s$/.test(path) && (STYLE.test(path) || ASSET.test(path));
}

function withDefault(value: unknown): Loaded {
  return { exports: value, namespace: markNamespace({ default: value }) };
}

/** Every name is a class, as in Vitest with its default of leaving CSS unprocessed. */
function cssModule(shownPath: string, keepsNames: boolean): Loaded {
  const suffix = hashedName(shownPath).slice(0, 6);
  const classOf = (name: string | symbol): string | undefined => {
    if (typeof name === 'symbol' || name === 'then' || name === '__esModule') return undefined;
    return keepsNames ? name : `_${name}_${suffix}`;
  };
  const classes = new Proxy({}, { get: (_, name) => classOf(name) });
  return {
    exports: classes,
    namespace: new Proxy({}, { get: (_, name) => (name === 'default' ? classes : classOf(name)) }),
  };
}

/** A style sheet is empty, `?raw` gives a file's text, and any other asset is its URL. */
export function loadAsset(path: string, query: string, root: string, keepsClassNames = false): Loaded {
  if (query === '?raw') return withDefault(readText(path));
  const shownPath = displayPath(root, path);
  if (query === '?url' || !STYLE.test(path)) return withDefault(`/${shownPath}`);
  return /\.module\.\w+$/.test(path) && query === '' ? cssModule(shownPath, keepsClassNames) : withDefault('');
}

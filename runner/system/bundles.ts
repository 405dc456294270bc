import { join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { readChecksummed, writeChecksummed } from './checksummed-file.ts';
import { distDir, requireOwn } from './install.ts';
import { readBytes, statOf } from './real-fs.ts';

const BUNDLES = ['threads', 'cli', 'worker', 'compat', 'shell', 'parsers', 'exports'] as const;
/** A bundle is one function expression in ASCII, and then a comment that holds its digest. */
const DIGEST_BYTES = 32;

/** Another project may run other functions, so its first run adds their code, unless that was just done. */
const REMEMBERED_PROJECTS = 16;
const SAVE_AGAIN_AFTER_MS = 3000;
const { now } = Date;

export type BundleName = (typeof BUNDLES)[number];

interface BundleModule {
  exports: unknown;
  loaded: boolean;
  /** Present until it has been called. */
  saveCode?(project: string): void;
}

// In Node's cache, because each bundle has its own copy of this module and all must find the same instances.
const loadedBundles = requireOwn.cache as Record<string, BundleModule | undefined>;

function pathOf(name: BundleName): string {
  return join(distDir, `${name}.bundle.cjs`);
}

function evaluate(name: BundleName): BundleModule {
  const path = pathOf(name);
  const source = readBytes(path);
  // Cached code remembers its file's name, and an installation may be moved with its cache.
  const digest = Buffer.concat([source.subarray(-DIGEST_BYTES), Buffer.from(path)]);
  // It stands for V8's version and flags, which differ from one kind of worker to another.
  const tag = cachedDataVersionTag();
  const codeFile = join(
    distDir,
    '..',
    'node_modules',
    '.cache',
    'tmock',
    'code',
    `${name}-${process.version}-${process.arch}-${tag}`,
  );
  const [cachedDigest, code, savedFor] = readChecksummed(codeFile) ?? [];
  const cachedData = cachedDigest?.equals(digest) ? code : undefined;
  const script = new Script(source.toString('latin1'), { filename: path, cachedData });

  const module: BundleModule = { exports: {}, loaded: true };
  const projects = cachedData && !script.cachedDataRejected ? String(savedFor).split('\0') : undefined;
  module.saveCode = (project) => {
    module.saveCode = undefined;
    if (projects?.includes(project) || cachedDataVersionTag() !== tag) return;
    if (projects && now() - (statOf(codeFile)?.mtimeMs ?? 0) < SAVE_AGAIN_AFTER_MS) return;
    const named = Buffer.from([project, ...(projects ?? [])].slice(0, REMEMBERED_PROJECTS).join('\0'));
    writeChecksummed(codeFile, [digest, script.createCachedData(), named]);
  };
  script.runInThisContext()(module, requireOwn, distDir, path);
  return module;
}

/** Loads one of the files that the build makes of tmock's source, with V8's cached code if there is any. */
export function loadBundle<Exports>(name: BundleName): Exports {
  const module = loadedBundles[pathOf(name)] ?? evaluate(name);
  loadedBundles[pathOf(name)] = module;
  return module.exports as Exports;
}

/** Call when real work has been done: V8 compiles lazily, and caches only the functions that have run. */
export function saveBundleCode({ cache, root, tempDir }: { cache: boolean; root: string; tempDir?: string }): void {
  // This cache is beside the installation, and Bazel, which sets `tempDir`, allows no writing there.
  if (!cache || tempDir) return;
  for (const name of BUNDLES) loadedBundles[pathOf(name)]?.saveCode?.(root);
}

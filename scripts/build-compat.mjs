// The esbuild plug-in for dist/compat.bundle.cjs.
import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import esbuild from 'esbuild';

function replaceOnce(source, text, replacement) {
  if (source.split(text).length !== 2) throw new Error(`Expected to find "${text}" once. Has the library changed?`);
  return source.replace(text, replacement);
}

/** Vitest gives each file a new process, so its libraries never let go of their state. In a worker they must. */
function patches(compat) {
  return {
    '@vitest/expect/dist/index.js': (source) =>
      `import { realm as globalThis } from ${JSON.stringify(join(compat, 'common', 'chai', 'realm.ts'))};\n${source}`,
    '@vitest/spy/dist/index.js': (source) =>
      replaceOnce(
        source,
        'function clearAllMocks() {',
        `export function forgetMocks() {
          const undos = [...MOCK_RESTORE];
          for (const config of [...REGISTERED_MOCKS].map((mock) => MOCK_CONFIGS.get(mock)))
            if (config.mockOriginal) Object.assign(config, { mockImplementation: undefined, onceMockImplementations: [] });
          MOCK_RESTORE.clear();
          REGISTERED_MOCKS.clear();
          invocationCallCounter = 1;
          return undos;
        }
        $&`,
      ),
    // A plug-in is taken off after each file, so the next file must be able to use it again.
    'chai/index.js': (source) => replaceOnce(source, 'used.push(fn);', ''),
  };
}

/** A module with the exports of kernel.ts, which takes them from the worker that loads the bundle. */
async function runningKernel(path) {
  const { metafile } = await esbuild.build({ entryPoints: [path], format: 'esm', metafile: true, write: false });
  const [{ exports }] = Object.values(metafile.outputs);
  return { contents: `export const { ${exports.join(', ')} } = globalThis[Symbol.for('tmock.kernel')];` };
}

export function compatPlugin(root) {
  const compat = join(root, 'src', 'dialects');
  return {
    name: 'compat',
    setup(build) {
      build.onLoad({ filter: /./ }, ({ path }) => {
        if (path === join(compat, 'common', 'kernel.ts')) return runningKernel(path);
        if (path.startsWith(join(root, 'src', sep)) && !path.startsWith(join(compat, sep)))
          return {
            errors: [
              { text: 'Compat would get a copy of this file. Import it through src/dialects/common/kernel.ts.' },
            ],
          };
        for (const [name, patch] of Object.entries(patches(compat)))
          if (path.endsWith(join(sep, 'node_modules', name))) return { contents: patch(readFileSync(path, 'utf8')) };
        return undefined;
      });
    },
  };
}

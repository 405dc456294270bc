// The esbuild plug-in for dist/compat.bundle.cjs.
import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import esbuild from 'esbuild';

/** A module with the exports of kernel.ts, which takes them from the worker that loads the bundle. */
async function runningKernel(path) {
  const { metafile } = await esbuild.build({ entryPoints: [path], format: 'esm', metafile: true, write: false });
  const [{ exports }] = Object.values(metafile.outputs);
  return { contents: `export const { ${exports.join(', ')} } = globalThis[Symbol.for('tmock.kernel')];` };
}

/** A module whose `evaluate()` runs the library, as it is, once more. */
async function evaluator(library, resolveDir) {
  const { outputFiles } = await esbuild.build({
    stdin: { contents: `export * from ${JSON.stringify(library)};`, resolveDir },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    write: false,
  });
  const body = `const module = {};\n${outputFiles[0].text}\nreturn module.exports;`;
  return { contents: `export function evaluate() {\n${body}\n}`, resolveDir };
}

/**
 * The one change to a library's code, and not one for speed. @vitest/expect keeps its state on `globalThis`, has no
 * option for another place, and makes two of the properties permanent. One of its keys is also Jest's, so a copy of
 * either runner's `expect` that a test loads would share it. test/compat/isolation.test.ts fails if this stops applying.
 */
function withOwnGlobal(path, realm) {
  return { contents: `import { realm as globalThis } from ${JSON.stringify(realm)};\n${readFileSync(path, 'utf8')}` };
}

export function compatPlugin(root) {
  const dialects = join(root, 'src', 'dialects');
  return {
    name: 'compat',
    setup(build) {
      build.onResolve({ filter: /^fresh:/ }, ({ path }) => ({ path: path.slice('fresh:'.length), namespace: 'fresh' }));
      build.onLoad({ filter: /./, namespace: 'fresh' }, ({ path }) => evaluator(path, root));
      build.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => {
        if (path === join(dialects, 'common', 'kernel.ts')) return runningKernel(path);
        if (path.endsWith(join(sep, 'node_modules', '@vitest', 'expect', 'dist', 'index.js')))
          return withOwnGlobal(path, join(dialects, 'common', 'chai', 'realm.ts'));
        if (path.startsWith(join(root, 'src', sep)) && !path.startsWith(join(dialects, sep)))
          return {
            errors: [
              { text: 'Compat would get a copy of this file. Import it through src/dialects/common/kernel.ts.' },
            ],
          };
        return undefined;
      });
    },
  };
}

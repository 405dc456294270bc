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

/**
 * A change to a library's code. `--explore` must stand between a mock and its implementation, and @vitest/spy has no
 * hook there: it keeps the implementations to itself, and makes some mocks on its own. The build fails if this stops
 * applying, and so does test/explore/dialects.test.ts.
 */
function withGatedCalls(library, code) {
  if (!library.includes('spy')) return code;
  const parts = code.split(/\b(impl|implementation)\.apply\(this, args\)|ReflectApply\(implementation, this, args\)/);
  if (parts.length !== 3) throw new Error(`${library} no longer calls a mock's implementation in one known place.`);
  const [before, action, after] = parts;
  return `${before}callImplementation(${action === 'impl' ? 'stub, impl' : 'mock, implementation'}, this, args)${after}`;
}

/** A module whose `evaluate()` runs the library once more. */
async function evaluator(library, resolveDir) {
  const { outputFiles } = await esbuild.build({
    stdin: { contents: `export * from ${JSON.stringify(library)};`, resolveDir },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    write: false,
  });
  const body = `const module = {};\n${withGatedCalls(library, outputFiles[0].text)}\nreturn module.exports;`;
  const hook = `import { callImplementation } from './src/dialects/common/doubles/gated-call.ts';`;
  return { contents: `${hook}\nexport function evaluate() {\n${body}\n}`, resolveDir };
}

/**
 * The other change to a library's code. @vitest/expect keeps its state on `globalThis`, has no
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

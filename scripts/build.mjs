// Builds dist/. With --types it also writes the declarations.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import fastGlob from 'fast-glob';
import { compatPlugin } from './build-compat.mjs';
import { buildPageScript } from './build-page.mjs';
import { piscinaPlugin } from './build-piscina.mjs';
import { pruneDeclarations } from './declarations.mjs';
import { notices } from './notices.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const require = createRequire(import.meta.url);
const manifest = require('../package.json');

/** Changes whenever the code that compiles tests does, which is what makes old cache entries invalid. */
function buildId() {
  const hash = createHash('sha256').update(
    require('esbuild/package.json').version + require('acorn').version + manifest.dependencies['oxc-transform'],
  );
  for (const file of fastGlob
    .sync(['runner/{loader,transforms}/**', 'runner/dialects/*/service/**'], { cwd: root })
    .sort())
    hash.update(readFileSync(join(root, file)));
  return hash.digest('hex').slice(0, 16);
}

const common = {
  absWorkingDir: root,
  outdir: dist,
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  // Node's import() is slow to start, and is reached through native-import.cjs where it is needed.
  supported: { 'dynamic-import': false },
  external: ['@napi-rs/nice'],
  logLevel: 'warning',
  metafile: true,
  plugins: [piscinaPlugin],
  define: {
    'import.meta.dirname': '__dirname',
    'process.env.TMOCK_BUILT_VERSION': JSON.stringify(manifest.version),
    'process.env.TMOCK_BUILT_PAGE_SCRIPT': JSON.stringify(await buildPageScript()),
    'process.env.TMOCK_BUILT_ID': JSON.stringify(buildId()),
  },
};

/** runner/system/bundles.ts loads these. Less text is less to read and to copy at each start. */
const bundle = {
  ...common,
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  banner: { js: '(function(module,require,__dirname,__filename){' },
  footer: { js: '})' },
};

/** V8 checks cached code only against the length of the source, so each bundle ends with a digest to check it by. */
function seal(path) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // esbuild leaves regular expressions and comments as they are.
  const text = readFileSync(path, 'utf8').replace(/[\u0080-\uffff]/g, escaped);
  writeFileSync(path, `${text}// ${createHash('sha256').update(text).digest('hex')}`);
}

function writeFacade(name, exportNames) {
  const lines = [`import api from './${name}.cjs';`, `export const { ${exportNames.join(', ')} } = api;`];
  writeFileSync(join(dist, `${name}.mjs`), `${lines.join('\n')}\n`);
}

/** For `loadBuiltLibrary`. Bundled, they and their own dependencies need not be installed. */
const LIBRARIES = ['@bcoe/v8-coverage', 'ast-v8-to-istanbul', 'chokidar', 'js-tokens', 'js-yaml', 'picomatch'];

const withTypes = process.argv.includes('--types');
if (withTypes) rmSync(dist, { recursive: true, force: true });

const results = await Promise.all([
  build({
    ...common,
    entryPoints: {
      tmock: 'bin/tmock.ts',
      thread: 'runner/entries/thread.ts',
      process: 'runner/entries/process.ts',
      'transform-service': 'runner/entries/transform-service.ts',
      index: 'runner/entries/index.cts',
      compat: 'runner/entries/compat.cts',
    },
  }),
  build({
    ...bundle,
    inject: ['runner/system/node-globals.ts'],
    entryPoints: {
      'threads.bundle': 'runner/pool/threads.ts',
      'shell.bundle': 'runner/dialects/common/script/parser.ts',
      'parsers.bundle': 'runner/loader/compile/parsers.ts',
      'exports.bundle': 'runner/loader/resolve/exports-resolver.ts',
      'cli.bundle': 'runner/cli/main.ts',
      'worker.bundle': 'runner/worker/jobs/main.ts',
    },
  }),
  build({ ...bundle, entryPoints: { 'compat.bundle': 'src/dialects/bundle.ts' }, plugins: [compatPlugin(root)] }),
  build({
    ...common,
    entryPoints: Object.fromEntries(LIBRARIES.map((name) => [`libraries/${name}`, name])),
  }),
  // piscina starts the `worker.js` that lies beside its own code, which is now the bundle.
  build({
    ...common,
    entryPoints: { worker: join(dirname(require.resolve('piscina')), 'worker.js') },
    outExtension: {},
  }),
  build({
    ...common,
    entryPoints: ['runner/entries/register-tsx.ts'],
    bundle: false,
    external: [],
    format: 'esm',
    outExtension: { '.js': '.mjs' },
  }),
]);
for (const path of fastGlob.sync('*.bundle.cjs', { cwd: dist, absolute: true })) seal(path);
const metafiles = results.map(({ metafile }) => metafile);
writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), notices(root, metafiles));
writeFileSync(join(dist, 'package.json'), '{ "type": "commonjs" }\n');
writeFileSync(join(dist, 'native-import.cjs'), 'module.exports = (url) => import(url);\n');
writeFacade('index', Object.keys(require('../dist/index.cjs')));
writeFacade('compat', Object.keys(require('../dist/compat.cjs')));
writeFileSync(join(dist, 'globals.cjs'), '// tmock/globals holds only types. --globals adds the values.\n');
chmodSync(join(dist, 'tmock.cjs'), 0o755);

if (withTypes) {
  const tsc = join(dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '-p', join(root, 'tsconfig.types.json')], { stdio: 'inherit' });
  pruneDeclarations(
    join(dist, 'types'),
    Object.values(manifest.exports).flatMap(({ types }) => (types ? join(root, types) : [])),
  );
  // Projects name this path in their tsconfig.json, to give 'vitest' its types.
  mkdirSync(join(dist, 'types/src/compat'));
  writeFileSync(join(dist, 'types/src/compat/index.d.ts'), "export * from '../dialects/index.ts';\n");
}

import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** The script of the HTML report, as text that may stand in a script element. */
export async function buildPageScript() {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    entryPoints: ['reporters/html/page/main.ts'],
    bundle: true,
    platform: 'browser',
    target: 'es2021',
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

// The licences of the libraries that are bundled into dist/, which must travel with their code.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const README_LICENCE = /^#* *Licen[cs]e\r?\n(?:[-=]+\r?\n)?([\s\S]+)/im;

function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8').trim();
  const textsOf = (pattern) =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .map(read);
  const { name, version, license } = JSON.parse(read('package.json'));
  let texts = textsOf(/^(licen[cs]e|notice|copying)/i);
  if (texts.length === 0) texts = textsOf(/^readme/i).flatMap((text) => README_LICENCE.exec(text)?.[1].trim() ?? []);
  if (texts.length === 0) throw new Error(`${name} is bundled, and has no licence text to ship with it.`);
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** `metafiles` are esbuild's, whose paths are relative to `root` and hold `/` on every system. */
export function notices(root, metafiles) {
  const inputs = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []));
  const sections = [...folders].sort().map((folder) => noticeOf(join(root, folder)));
  return `${['The files in this folder hold code from these libraries.', ...sections].join(`\n\n${'-'.repeat(80)}\n`)}\n`;
}

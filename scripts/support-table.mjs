// Writes docs/supported-settings.md from the dialects' tables. Usage: npm run docs
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PROFILES } from '../runner/dialects/profiles.ts';

export const PAGE = fileURLToPath(new URL('../docs/supported-settings.md', import.meta.url));

const INTRODUCTION = `# Other runners' keys and flags

<!-- Made by \`npm run docs\` from runner/dialects/*/table.ts. -->

Each key of a configuration, and each flag in [the test script](other-runners.md#the-test-script), is honoured, or cannot
affect a verdict and is ignored, or is [refused](other-runners.md#what-is-refused). A key that is not here is one that the
runner ignores too. A flag that is not here is refused.
`;

function rowsOf(entries) {
  const labelOf = (support) =>
    support === 'honoured'
      ? 'Honoured'
      : support === 'harmless'
        ? 'Cannot affect a verdict'
        : support.inPart
          ? `In part: ${support.inPart}`
          : `Refused: ${support.refused.replaceAll('|', '\\|')}`;
  const rows = new Map([labelOf('honoured'), labelOf('harmless')].map((label) => [label, []]));
  for (const [name, support] of entries.toSorted(([a], [b]) => (a < b ? -1 : 1)))
    rows.set(labelOf(support), [...(rows.get(labelOf(support)) ?? []), `\`${name}\``]);
  return [...rows]
    .filter(([, names]) => names.length > 0)
    .map(([label, names]) => `| ${label} | ${names.join(', ')} |\n`);
}

function tableOf(heading, entries) {
  return entries.length === 0 ? '' : `\n| tmock | ${heading} |\n|---|---|\n${rowsOf(entries).join('')}`;
}

/** The text that the page must have. */
export async function supportPage() {
  let page = INTRODUCTION;
  for (const { name, title } of PROFILES) {
    const { majors, keys, flags, unlisted } = (await import(`../runner/dialects/${name}/table.ts`)).table;
    const flagEntries = Object.entries(flags).map(([flag, { support }]) => [
      `${flag.length > 1 ? '--' : '-'}${flag}`,
      support,
    ]);
    page += `\n## ${title}\n${majors.length > 0 ? `\nMajor versions: ${majors.join(', ')}.\n` : ''}`;
    page += tableOf('Keys', Object.entries(keys)) + tableOf('Flags', flagEntries);
    if (unlisted) page += "\nNode's other flags are given to the workers too, if any value follows an `=`.\n";
  }
  return page;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, await supportPage());

// node scripts/compare-coverage.mjs OURS.json THEIRS.json
// Holds two reports of Istanbul's `json` reporter, made in one folder, against each other. Fails unless each file has
// the same covered and total statements, branches and functions, and names the lines on which they differ.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';

const paths = process.argv.slice(2);
if (paths.length !== 2) {
  console.error("Give two coverage-final.json files: tmock's, and the other runner's.");
  process.exit(2);
}
const [ours, theirs] = paths.map((path) => JSON.parse(readFileSync(path, 'utf8')));

/** Each metric's items, as their line and whether they ran. */
function itemsOf({ statementMap, branchMap, fnMap, s, b, f }) {
  const item = ({ start }, count) => ({ line: start.line, isCovered: count > 0 });
  return {
    statements: Object.keys(s).map((key) => item(statementMap[key], s[key])),
    branches: Object.keys(b).flatMap((key) => b[key].map((count) => item(branchMap[key].loc, count))),
    functions: Object.keys(f).map((key) => item(fnMap[key].loc, f[key])),
  };
}

const figureOf = (items) => `${items.filter(({ isCovered }) => isCovered).length}/${items.length}`;

function differencesIn(file) {
  if (!ours[file] || !theirs[file]) return [`only in ${ours[file] ? paths[0] : paths[1]}`];
  const [own, other] = [itemsOf(ours[file]), itemsOf(theirs[file])];
  return Object.keys(own).flatMap((metric) => {
    const sides = [own[metric], other[metric]];
    if (figureOf(sides[0]) === figureOf(sides[1])) return [];
    const figuresOn = (line) => sides.map((items) => figureOf(items.filter((item) => item.line === line)));
    const lines = [...new Set(sides.flat().map(({ line }) => line))].filter(
      (line) => new Set(figuresOn(line)).size > 1,
    );
    const where = lines.map((line) => `line ${line}: ${figuresOn(line).join(' against ')}`);
    return `${metric} ${sides.map(figureOf).join(' against ')} (${where.join('; ')})`;
  });
}

const files = [...new Set([...Object.keys(ours), ...Object.keys(theirs)])].sort();
const differing = files.map((file) => [file, differencesIn(file)]).filter(([, differences]) => differences.length > 0);
for (const [file, differences] of differing) console.log([relative('', file), ...differences].join('\n  '));
console.log(`${files.length - differing.length} of ${files.length} files are equal.`);
process.exitCode = differing.length === 0 ? 0 : 1;

// The directions that imports may take, type-only imports included. `npm run check` enforces them.
const { readdirSync } = require('node:fs');

/**
 * The parts of each folder, lowest first. A part imports only those before it, so no cycle among folders can form at
 * any depth. `.` is the folder's own files. `*` is every subfolder that is not named, and those do not import each other.
 */
const ORDER = {
  '': 'src reporters runner bin',
  reporters: 'output results text * .',
  'reporters/html': 'page .',
  runner: 'system loader transforms plan settings dialects . pool worker run features cli entries',
  'runner/loader': '. compile resolve modules mocks',
  'runner/dialects': 'common * .',
  'runner/dialects/vitest': '* .',
  'runner/dialects/common': 'script . monorepo',
  'runner/dialects/jest': 'shared service worker .',
  'runner/features': 'history coverage changed *',
  'runner/worker': 'guards isolation coverage . * jobs',
  src: '. scope print matchers diff assert suite time mock * dialects api',
  'src/dialects': 'common * .',
  'src/dialects/common': '. chai snapshot expect *',
  'src/matchers': 'equality .',
  'src/mock': 'state messages .',
};
const DEFAULT_ORDER = '. *';

/** What a folder may not import, though it is lower. */
const BOUNDARIES = [
  {
    name: 'reporters-know-only-events',
    from: { path: '^reporters/' },
    to: { path: '^src/', pathNot: '^src/events\\.ts$' },
  },
  {
    name: 'main-thread-holds-no-kernel',
    from: { path: '^runner/', pathNot: '^runner/(worker|entries|loader)/' },
    to: { path: '^(src/[^/]+/|runner/worker/)' },
  },
  {
    name: 'worker-and-pool-share-only-the-protocol',
    from: { path: '^runner/worker/' },
    to: { path: '^(runner/pool|reporters)/' },
  },
  {
    name: 'worker-holds-no-configuration-reader',
    from: { path: '^runner/(worker|entries)/' },
    to: { path: '^runner/dialects/([^/]+/reader|folders|adopter)\\.ts$', reachable: true },
  },
  {
    name: 'only-the-list-names-a-runner',
    from: { path: '^runner/', pathNot: '^runner/dialects/' },
    to: { path: '^runner/dialects/[^/]+/', pathNot: '^runner/dialects/common/' },
  },
];

function subfoldersOf(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
}

function directionsIn(folder) {
  const order = (ORDER[folder] ?? DEFAULT_ORDER).split(' ');
  const subfolders = folder === '' ? order : subfoldersOf(folder);
  const prefix = folder === '' ? '' : `${folder}/`;
  const parts = ['.', ...subfolders];
  const rankOf = (part) => order.indexOf(order.includes(part) ? part : '*');
  const pathOf = (part) => (part === '.' ? `^${prefix}[^/]+$` : `^${prefix}${part}/`);
  const rules = parts.flatMap((part) => {
    const notBelow = parts.filter((other) => other !== part && rankOf(other) >= rankOf(part));
    if (notBelow.length === 0) return [];
    return {
      name: `order-of-${folder || 'the-top'}`,
      comment: `In ORDER of .dependency-cruiser.cjs, "${part}" may import only what comes before it: ${order.join(' ')}`,
      from: { path: pathOf(part) },
      to: { path: notBelow.map(pathOf) },
    };
  });
  return [...rules, ...subfolders.flatMap((name) => directionsIn(prefix + name))];
}

module.exports = {
  forbidden: [
    { name: 'no-cycle-among-files', from: {}, to: { circular: true } },
    { name: 'no-missing-file', from: {}, to: { couldNotResolve: true, path: '^\\..*ts$' } },
    ...directionsIn(''),
    ...BOUNDARIES,
  ].map((rule) => ({ severity: 'error', ...rule })),
  options: {
    // TypeScript 7 has no parser to call from JavaScript.
    parser: 'swc',
    doNotFollow: 'node_modules',
    exclude: 'node_modules',
    skipAnalysisNotInRules: true,
  },
};

// The esbuild plug-in for piscina. Its text stays as it is, but three built-in modules that it imports get stand-ins,
// because nothing can run until it has started a thread, and it has no option that spares it them. Up to that start,
// the main thread takes 16 ms of CPU time with the stand-ins and 21 ms without on Node 20, and 13 and 19 ms on Node 24
// (medians of 30 alternating runs). Each one alone is worth 1 to 5 ms. test/build.test.ts fails if one stops applying.

const STAND_INS = {
  'node:assert': `
    module.exports = (value, ...rest) => value || require('node:assert')(value, ...rest);
    module.exports.notStrictEqual = (a, b, ...rest) => Object.is(a, b) && require('node:assert').notStrictEqual(a, b, ...rest);`,
  'node:perf_hooks': `
    exports.performance = { now: () => process.uptime() * 1000 };
    exports.createHistogram = (options) => require('node:perf_hooks').createHistogram(options);`,
  // A worker's output travels as messages. Without these options, Node opens this thread's streams first, to pipe it.
  'node:worker_threads': `
    const threads = require('node:worker_threads');
    class Worker extends threads.Worker {
      constructor(script, options) { super(script, { ...options, stdout: true, stderr: true }); }
    }
    module.exports = { ...threads, Worker };`,
};

export const piscinaPlugin = {
  name: 'piscina',
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, importer }) =>
      path in STAND_INS && /node_modules[\\/]piscina[\\/]/.test(importer) ? { path, namespace: 'piscina' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'piscina' }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};

// The esbuild plug-in for piscina. Nothing can run until piscina has started a thread, so it must not wait for
// built-in modules that it hardly uses.

const STAND_INS = {
  'node:assert': `
    module.exports = (value, ...rest) => value || require('node:assert')(value, ...rest);
    module.exports.notStrictEqual = (a, b, ...rest) => Object.is(a, b) && require('node:assert').notStrictEqual(a, b, ...rest);`,
  'node:perf_hooks': `
    exports.performance = { now: () => process.uptime() * 1000 };
    exports.createHistogram = (options) => require('node:perf_hooks').createHistogram(options);`,
  'node:timers/promises': `exports.setTimeout = (...args) => require('node:timers/promises').setTimeout(...args);`,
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

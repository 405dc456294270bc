import assert from 'node:assert/strict';

/** Every entry passed, and there are as many as `count`, so that none went missing. */
export function assertAllPassed({ verdicts, messages, stderr }, count: number) {
  assert.deepEqual(messages, {}, `${JSON.stringify(messages, null, 2).replaceAll('\\n', '\n')}\n${stderr}`);
  assert.deepEqual(Object.values(verdicts), Array(count).fill('passed'), stderr);
}

/** Packages for a project's node_modules: `client` is CommonJS and uses `transport`, and `esm` is an ES module. */
export const PACKAGES = {
  'node_modules/transport/package.json': '{ "name": "transport" }',
  'node_modules/transport/index.js': `exports.send = () => 'real send';`,
  'node_modules/client/package.json': '{ "name": "client", "dependencies": { "transport": "1" } }',
  'node_modules/client/index.js': `const { send } = require('transport'); const os = require('os');
    exports.call = () => send(); exports.host = () => os.platform();`,
  'node_modules/esm/package.json': '{ "name": "esm", "type": "module", "exports": "./index.js" }',
  'node_modules/esm/index.js': `export const kind = () => 'real esm'; export default 'real default';`,
  'node_modules/compiled/package.json': '{ "name": "compiled" }',
  'node_modules/compiled/index.js': `Object.defineProperty(exports, '__esModule', { value: true });
    exports.default = () => 'compiled default'; exports.named = 1;`,
};

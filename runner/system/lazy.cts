// Libraries that many runs never need. A `require` inside a function is bundled, yet runs only when it is called.
export = {
  getTsconfig: (): typeof import('get-tsconfig') => require('get-tsconfig'),
  traceMapping: (): typeof import('@jridgewell/trace-mapping') => require('@jridgewell/trace-mapping'),
};

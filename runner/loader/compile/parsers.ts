// A bundle of its own: a run with a warm cache seldom needs it, and V8's cached code makes it quick to start.
export { parse } from 'acorn';
export { parse as lexCommonJs } from 'cjs-module-lexer';

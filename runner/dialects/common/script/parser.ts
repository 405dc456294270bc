// A bundle of its own, so that only a project whose script is read pays for the shell's grammar.
export { parse } from 'unbash';

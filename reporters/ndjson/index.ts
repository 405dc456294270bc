export { readEventFile } from './read.ts';

import { fileURLToPath } from 'node:url';
import { readEventFile } from '../../reporters/ndjson/read.ts';

/** A run with one of everything, in format version 1. Never rewrite it: users keep such files, and they must open. */
export const storedRunPath = fileURLToPath(new URL('format-1.ndjson', import.meta.url));

export const storedRun = () => [...readEventFile(storedRunPath)];

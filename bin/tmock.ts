#!/usr/bin/env node
import type * as CliBundle from '../runner/cli/main.ts';
import { guessPool } from '../runner/dialects/guess-pool.ts';
import { loadBundle } from '../runner/system/bundles.ts';

const args = process.argv.slice(2);
const pool = guessPool(args, process.env, process.cwd());
if (pool === 'threads') loadBundle('threads');
void loadBundle<typeof CliBundle>('cli').main(args, pool);

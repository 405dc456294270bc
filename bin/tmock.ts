#!/usr/bin/env node
import { loadBundle } from '../runner/system/bundles.ts';

loadBundle('threads');
void loadBundle<typeof import('../runner/cli/main.ts')>('cli').main(process.argv.slice(2));

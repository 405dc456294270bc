#!/usr/bin/env node
import { loadBundle } from '../runner/system/bundles.ts';

void loadBundle<typeof import('../runner/cli/main.ts')>('cli').main(process.argv.slice(2));

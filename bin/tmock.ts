#!/usr/bin/env node
import type * as CliBundle from '../runner/cli/main.ts';
import { loadBundle } from '../runner/system/bundles.ts';

loadBundle('threads');
void loadBundle<typeof CliBundle>('cli').main(process.argv.slice(2));

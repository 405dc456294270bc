import { isAbsolute, join } from 'node:path';
import type { Listener, LoadedListener } from '../../src/suite/listeners.ts';
import type { Registry } from '../loader/modules/registry.ts';
import type { Settings } from '../settings/settings.ts';
import { displayPath } from '../system/paths.ts';
import { objectWithHooks } from './hook-module.ts';

const EVENTS = ['onSuiteStart', 'onTestStart', 'onTestPartResult', 'onTestEnd', 'onSuiteEnd'];

/** Evaluates the listeners in a test file's registry, so that they share its modules. */
export async function loadListeners(registry: Registry, settings: Settings): Promise<LoadedListener[]> {
  const loaded: LoadedListener[] = [];
  for (const specifier of settings.listeners) {
    const name = isAbsolute(specifier) ? displayPath(settings.root, specifier) : specifier;
    const exported = (await registry.import(specifier, join(settings.configDir, 'package.json'))).default;
    loaded.push({ name, listener: objectWithHooks<Listener>(exported, `the listener ${name}`, EVENTS, /^[oO]n[A-Z]/) });
  }
  return loaded;
}

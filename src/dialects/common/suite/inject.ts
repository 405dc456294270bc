import { runningFile } from '../file.ts';
import { currentHost } from '../kernel.ts';

/** What a `globalSetup` module, or the configuration's `provide`, has provided under `key`. */
export function inject<Value = unknown>(key: string): Value {
  const { provided = {}, providedPrefix = '' } = runningFile()?.suite ?? {};
  const data: Record<string, unknown> = Object(currentHost().provided().data);
  const sources = [
    [data, providedPrefix + key],
    [provided, key],
    [data, key],
  ] as const;
  const [owner, name] = sources.find((source) => Object.hasOwn(source[0], source[1])) ?? sources[2];
  return owner[name] as Value;
}

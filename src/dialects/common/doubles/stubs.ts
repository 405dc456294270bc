import { perFile } from '../kernel.ts';

type Originals<Key, Value> = Map<Key, Value | undefined>;

// The runner puts globals and the environment back after each file, so these only serve the unstub functions.
const globals = perFile((): Originals<PropertyKey, PropertyDescriptor> => new Map());
const variables = perFile((): Originals<string, string> => new Map());

/** Vite keeps these as booleans. */
const FLAGS = ['PROD', 'DEV', 'SSR'];

function setVariable(name: string, value: string | undefined): void {
  if (value === undefined) delete process.env[name];
  else process.env[name] = value;
}

export function stubGlobal(name: PropertyKey, value: unknown): void {
  if (!globals().has(name)) globals().set(name, Object.getOwnPropertyDescriptor(globalThis, name));
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true, enumerable: true });
}

export function unstubAllGlobals(): void {
  for (const [name, original] of globals())
    if (original) Object.defineProperty(globalThis, name, original);
    else Reflect.deleteProperty(globalThis, name);
  globals().clear();
}

export function stubEnv(name: string, value: string | boolean | undefined): void {
  if (!variables().has(name)) variables().set(name, process.env[name]);
  if (FLAGS.includes(name)) setVariable(name, value ? '1' : '');
  else setVariable(name, value === undefined ? undefined : String(value));
}

export function unstubAllEnvs(): void {
  for (const [name, original] of variables()) setVariable(name, original);
  variables().clear();
}

import { join } from 'node:path';
import { findModule } from './find-module.ts';

export type BuiltInEnvironment = 'node' | 'jsdom' | 'happy-dom';

/** Jest's packages for the environments that tmock has itself. */
export const ENVIRONMENT_PACKAGES: Readonly<Record<BuiltInEnvironment, string>> = {
  node: 'jest-environment-node',
  jsdom: 'jest-environment-jsdom',
  'happy-dom': '@happy-dom/jest-environment',
};

/** The environment that tmock has for this name or path, if it has one. */
export function builtInEnvironment(given: string): BuiltInEnvironment | undefined {
  const names = Object.keys(ENVIRONMENT_PACKAGES) as BuiltInEnvironment[];
  const path = given.replaceAll('\\', '/');
  return names.find((name) => {
    const carrier = ENVIRONMENT_PACKAGES[name];
    return given === name || given === carrier || path.includes(`/node_modules/${carrier}/`);
  });
}

/** What stands in for an environment that cannot be used, where `allowUnsupported` permits that. */
export function nearestEnvironment(given: string): BuiltInEnvironment {
  return /happy-?dom/.test(given) ? 'happy-dom' : /jsdom/.test(given) ? 'jsdom' : 'node';
}

/** The module of any other. A package may be named without its prefix. */
export function findEnvironment(given: string, rootDir: string): string | undefined {
  const name = given.startsWith('<rootDir>') ? join(rootDir, given.slice('<rootDir>'.length)) : given;
  const search = { basedir: rootDir, extensions: ['.js', '.json', '.cjs', '.mjs', '.ts'] };
  return findModule(`jest-environment-${name}`, search) ?? findModule(name, search);
}

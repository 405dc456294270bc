// `define`, `env` and the `.env` files.
import { resolve } from 'node:path';
import type { Adopted } from '../../system/adopted.ts';
import type { Values } from '../common/values.ts';
import { keysOf, type Project } from './project.ts';
import { loadEnv } from './stubs.ts';

const DROPPED = /^(import\.meta\.vitest|process\.env|process|global)$/;
const VARIABLE = /^(?:process|import\.meta)\.env\.(.+)/;
const GLOBAL = /^(?!import\.)[\w$]+(\.[\w$]+)*$/;

/** Undefined for a text that is an expression, and no JSON. */
function constantOf(given: unknown): { value: unknown } | undefined {
  if (given === undefined || given === 'undefined') return { value: undefined };
  const quoted = typeof given === 'string' ? /^'([^'\\]*)'$/.exec(given)?.[1] : undefined;
  try {
    return { value: quoted ?? JSON.parse(typeof given === 'string' ? given : JSON.stringify(given)) };
  } catch {
    return undefined;
  }
}

export function adoptVariables({ adoption, vite, test, topTest, root }: Project): Adopted {
  const [defined, define, defineExpressions]: [Values, Values, Record<string, string>] = [{}, {}, {}];
  for (const [name, given] of Object.entries(keysOf(vite.define))) {
    if (DROPPED.test(name) || name === given) continue;
    const [variable, constant] = [VARIABLE.exec(name)?.[1], constantOf(given)];
    if (variable && constant) defined[variable] = constant.value;
    else if (name === 'import.meta.env' && constant) Object.assign(defined, constant.value);
    else if (variable || !GLOBAL.test(name))
      adoption.refuse(`define.${name}`, 'only Vite could replace it in the code');
    else if (constant) define[name] = constant.value;
    else defineExpressions[name] = String(given);
  }
  const mode = adoption.context.args.flags.mode ?? test.mode ?? vite.mode ?? 'test';
  const isProduction = process.env.NODE_ENV === 'production';
  const folder = resolve(root, String(vite.envDir || ''));
  const variables = Object.entries({
    ...(vite.envDir !== false && loadEnv(String(mode), folder, vite.envPrefix)),
    ...{ MODE: mode, BASE_URL: '/', DEV: isProduction ? '' : '1', PROD: isProduction ? '1' : '', VITEST_MODE: 'RUN' },
    ...defined,
    ...keysOf(topTest.env),
    ...keysOf(test.env),
  });
  const env = variables.flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  return { env: Object.fromEntries(env), define, defineExpressions };
}

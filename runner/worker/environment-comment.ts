import type { Settings } from '../settings/settings.ts';
import { messageOf } from '../system/text.ts';

const NAME = /^[ \t]*(?:\/\/+|\/?\*+)[ \t]*@(?:vitest|jest)-environment[ \t]+([^\s*]+)/m;
const OPTIONS = /^[ \t]*(?:\/\/+|\/?\*+)[ \t]*@(?:vitest|jest)-environment-options[ \t]+(.+?)[ \t]*(?:\*\/.*)?$/m;

export interface AskedEnvironment {
  readonly name?: Settings['environment'];
  readonly options?: Record<string, unknown>;
}

function optionsIn(source: string): AskedEnvironment['options'] {
  const json = OPTIONS.exec(source)?.[1];
  try {
    return json && JSON.parse(json);
  } catch (error) {
    throw new SyntaxError(`The comment with the environment's options must hold JSON: ${messageOf(error)}`);
  }
}

/** What a `@vitest-environment` or `@jest-environment` comment asks for. Throws if tmock has no such thing. */
export function environmentAskedBy(source: string): AskedEnvironment {
  if (!source.includes('st-environment')) return {};
  const given = NAME.exec(source)?.[1];
  const name = given?.replace(/^jest-environment-|^@(?=happy)|\/jest-environment$/g, '');
  if (name === undefined || name === 'node' || name === 'jsdom' || name === 'happy-dom')
    return { name, options: optionsIn(source) };
  throw new Error(`The environment "${given}" is not supported. tmock has node, jsdom and happy-dom.`);
}

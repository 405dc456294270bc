import { PROFILES } from '../dialects/profiles.ts';
import type { Settings } from '../settings/settings.ts';
import { messageOf } from '../system/text.ts';

const PRAGMAS = PROFILES.flatMap(({ dom }) => dom?.pragma ?? []);
const START = String.raw`^[ \t]*(?://+|/?\*+)[ \t]*@(?:${PRAGMAS.join('|')})`;
const NAME = new RegExp(String.raw`${START}[ \t]+([^\s*]+)`, 'm');
const OPTIONS = new RegExp(String.raw`${START}-options[ \t]+(.+?)[ \t]*(?:\*/.*)?$`, 'm');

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

/** An environment may go by the name of a runner's package for it. */
function environmentNamed(given: string): string {
  const carriers = PROFILES.flatMap(({ dom }) => Object.entries(dom?.packages ?? {}));
  return carriers.find(([, carrier]) => carrier === given)?.[0] ?? given;
}

/** What a `@vitest-environment` or `@jest-environment` comment asks for. Throws if tmock has no such thing. */
export function environmentAskedBy(source: string): AskedEnvironment {
  if (!PRAGMAS.some((pragma) => source.includes(pragma))) return {};
  const given = NAME.exec(source)?.[1];
  const name = given && environmentNamed(given);
  if (name === undefined || name === 'node' || name === 'jsdom' || name === 'happy-dom')
    return { name, options: optionsIn(source) };
  throw new Error(`The environment "${given}" is not supported. tmock has node, jsdom and happy-dom.`);
}

import { basename } from 'node:path';
import type { CoverageLimits } from '../../../src/events.ts';
import { type CoverageSettings, coverage, limits, METRICS, REPORTERS } from '../../settings/coverage.ts';
import { messageOf } from '../../system/text.ts';
import type { Adoption } from './adoption.ts';
import { isPlainObject, listOf, type Values } from './values.ts';

/** Another runner's coverage settings, not yet checked. */
export interface AdoptedCoverage
  extends Pick<CoverageSettings, 'selections' | 'children' | 'followsIstanbul' | 'inSourceGuard'> {
  readonly enabled: unknown;
  /** Names, and pairs of a name and its options. */
  readonly reporter: unknown;
  readonly skipFull?: unknown;
  readonly reportsDirectory: string;
  readonly ignoreClassMethods?: unknown;
  /** Each set's figures as they are written under `key`, and the files that it is for. */
  readonly thresholds: readonly { key: string; figures: unknown; files: CoverageLimits }[];
}

/** A command line gives numbers as text. */
function figuresOf(given: unknown): unknown {
  if (!isPlainObject(given)) return given;
  const asNumber = (value: unknown): unknown =>
    typeof value === 'string' && /^-?[\d.]+$/.test(value) ? Number(value) : value;
  const figures = METRICS.map((metric) => [metric, asNumber(given[metric] ?? undefined)]);
  return { ...Object.fromEntries(figures), 100: given[100] === true };
}

function reportersOf({ reporter, skipFull }: AdoptedCoverage): [name: string, options: Values][] {
  return [reporter].flat().map((one) => {
    const [name, options] = Array.isArray(one) ? one : [one];
    return [String(name), { skipFull, ...options }];
  });
}

/** A wrong value stops a run that measures, and no other. */
export function useCoverage(adoption: Adoption, given: AdoptedCoverage): void {
  const { selections, inSourceGuard, followsIstanbul, children, reportsDirectory } = given;
  const enabled = given.enabled ? true : undefined;
  const originOf = (key: string) => ({
    name: `"${key}" in ${basename(adoption.path)}`,
    folder: adoption.globBase,
    isText: false,
  });
  const reporters = reportersOf(given);
  for (const [name] of enabled ? reporters : [])
    if (!REPORTERS.includes(name)) adoption.warn(`The coverage reporter "${name}"`);
  try {
    const reporter = reporters.filter(([name]) => REPORTERS.includes(name));
    const ignoreClassMethods = listOf(given.ignoreClassMethods);
    const plain = coverage({ reporter, reportsDirectory, ignoreClassMethods, children }, originOf('coverage'));
    const thresholds = given.thresholds.map(({ key, figures, files }) => ({
      ...limits(figuresOf(figures), originOf(key)),
      ...files,
    }));
    adoption.coverage = { ...plain, enabled, selections, inSourceGuard, followsIstanbul, thresholds };
  } catch (error) {
    adoption.coverage = { enabled, fault: messageOf(error) };
  }
}

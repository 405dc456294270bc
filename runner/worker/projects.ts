import type { AdoptedProject } from '../system/adopted.ts';
import { isWithin } from '../system/paths.ts';

/** The project that includes the file. For one that none did when the run was planned, the nearest above it. */
export function projectOf(path: string, projects: readonly AdoptedProject[]): AdoptedProject | undefined {
  const including = projects.find(({ files }) => files.includes(path));
  const above = projects.filter(({ settings }) => isWithin(settings.configDir, path));
  return including ?? above.sort((a, b) => b.settings.configDir.length - a.settings.configDir.length)[0];
}

import { dirname, extname } from 'node:path';
import type { Condition } from '../rules.ts';

type BySpecifier<Found> = Record<Condition, Map<string, Found>>;

/** What has been found by one set of rules. The files of one folder that have one extension share their findings. */
export class Findings<Found> {
  readonly #byFolder = new Map<string, BySpecifier<Found>>();
  readonly #byImporter = new Map<string, BySpecifier<Found>>();

  of(importer: string): BySpecifier<Found> {
    let findings = this.#byImporter.get(importer);
    if (findings) return findings;
    const key = `${extname(importer)}\0${dirname(importer)}`;
    findings = this.#byFolder.get(key) ?? { import: new Map(), require: new Map() };
    this.#byFolder.set(key, findings);
    this.#byImporter.set(importer, findings);
    return findings;
  }
}

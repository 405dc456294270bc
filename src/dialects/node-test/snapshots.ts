import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';

type Serializer = (value: unknown) => unknown;

export interface SnapshotOptions {
  readonly serializers?: readonly Serializer[];
}

const HOW_TO_WRITE = 'tmock only checks these snapshots. Write them with "node --test --test-update-snapshots".';

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (cause) {
    throw new Error(`The snapshot file ${path} cannot be read.\n${HOW_TO_WRITE}`, { cause });
  }
}

/** Checks values against the snapshots that Node has written for one test file. */
export class Snapshots {
  #serializers: readonly Serializer[] = [(value) => JSON.stringify(value, null, 2)];
  #pathOf = (testFile: string): string => `${testFile}.snapshot`;
  #stored: Record<string, string> | undefined;
  readonly #counts = new Map<string, number>();

  /** The `snapshot` export. */
  readonly settings = {
    setDefaultSnapshotSerializers: (serializers: readonly Serializer[]): void => {
      this.#serializers = serializers;
    },
    setResolveSnapshotPath: (pathOf: (testFile: string) => string): void => {
      this.#pathOf = pathOf;
    },
  };

  match(testFile: string, fullName: string, value: unknown, options?: SnapshotOptions): void {
    const count = (this.#counts.get(fullName) ?? 0) + 1;
    this.#counts.set(fullName, count);
    const path = this.#pathOf(testFile);
    this.#stored ??= runInNewContext(`${read(path)};exports`, { exports: {} }) as Record<string, string>;
    const stored = this.#stored[`${fullName} ${count}`];
    if (stored === undefined) throw new Error(`${path} has no snapshot "${fullName} ${count}".\n${HOW_TO_WRITE}`);
    assert.strictEqual(`\n${this.#serialize(value, options)}\n`, stored);
  }

  matchFile(path: string, value: unknown, options?: SnapshotOptions): void {
    assert.strictEqual(this.#serialize(value, options), read(path));
  }

  #serialize(value: unknown, { serializers = this.#serializers }: SnapshotOptions = {}): string {
    return String(serializers.reduce((last, serialize) => serialize(last), value));
  }
}

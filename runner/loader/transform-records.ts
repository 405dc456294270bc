import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { hashedName, readChecksummed, writeChecksummed } from '../system/checksummed-file.ts';
import type { Question, RecordShelf, Subject } from '../system/pipeline.ts';

/** What the project's tools have said of one text of one module, by `topicOf`. The main thread writes these. */
export type TransformRecord = Map<string, unknown>;

export function topicOf(question: Question): string {
  return question.type === 'resolve' ? `resolve ${question.specifier}` : question.type;
}

/** One file a module, so edits do not make the cache grow. */
function placeOf({ folder, generation }: RecordShelf, { path, hasDom }: Subject): { file: string; key: string } {
  const name = `${hasDom} ${path}`;
  return { file: join(folder, hashedName(name)), key: `${generation} ${name}` };
}

/** Empty if there is none that holds. */
export function readRecord(shelf: RecordShelf | undefined, subject: Subject): TransformRecord {
  if (!shelf) return new Map();
  const { file, key } = placeOf(shelf, subject);
  const [storedKey, source, answers] = readChecksummed(file) ?? [];
  const holds = answers && storedKey?.toString() === key && source?.toString() === subject.source;
  return holds ? deserialize(answers) : new Map();
}

export function writeRecord(shelf: RecordShelf, subject: Subject, record: TransformRecord): void {
  const { file, key } = placeOf(shelf, subject);
  writeChecksummed(file, [Buffer.from(key), Buffer.from(subject.source), serialize(record)]);
}

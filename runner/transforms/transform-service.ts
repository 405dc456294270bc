import { join } from 'node:path';
import { readRecord, topicOf, writeRecord } from '../loader/transform-records.ts';
import { hashedName } from '../system/checksummed-file.ts';
import { buildId } from '../system/install.ts';
import type { Found, Pipeline, RecordShelf, TransformAnswer, TransformRequest } from '../system/pipeline.ts';
import { InputLog } from './input-log.ts';
import { ServiceProcess } from './service-process.ts';

export interface ServiceSettings {
  /** Undefined turns the cache off. */
  readonly cacheDir: string | undefined;
  readonly transformTimeout?: number;
}

const DEFAULT_TIMEOUT = 60_000;
const THE_CONFIGURATION = { path: '', source: '', hasDom: false };

function variablesOf({ variables }: Pipeline): NodeJS.ProcessEnv {
  return { ...process.env, ...variables };
}

/** Pipelines that differ only in the files that they are given have the same tools, and the same cache. */
function keyOf({ dialect, folder, variables, options }: Pipeline): string {
  return JSON.stringify([dialect, folder, variables, options]);
}

/** The projects of one configuration share a process. Two commands of a script may not: tools read variables once. */
function processKeyOf({ folder, variables }: Pipeline): string {
  return JSON.stringify([folder, variables]);
}

function shelfOf(log: InputLog | undefined): RecordShelf | undefined {
  return log?.generation ? { folder: log.folder, generation: log.generation } : undefined;
}

/** Answers for the project's own plug-ins and transformers. It starts them only when the cache has no answer. */
export class TransformService {
  readonly #processes = new Map<string, { readonly process: ServiceProcess; readonly logged: Map<InputLog, number> }>();
  readonly #logs = new Map<string, InputLog>();
  /** The generation that each pipeline had when it was last looked at. */
  readonly #generations = new Map<string, string | undefined>();
  /** Failures too, so that a tool which hangs is waited for once. */
  readonly #answers = new Map<string, Promise<TransformAnswer>>();
  #queue: Promise<unknown> = Promise.resolve();

  ask(request: TransformRequest, settings: ServiceSettings): Promise<TransformAnswer> {
    const { pipeline, question } = request;
    const log = this.#logOf(pipeline, settings);
    if (question.type === 'open') return Promise.resolve({ value: shelfOf(log), watched: log?.watched });
    const key = keyOf(pipeline) + JSON.stringify(question);
    const known = this.#answers.get(key);
    if (known) return known;
    const answer = this.#queue.then(() => this.#answer(request, log, settings));
    this.#answers.set(key, answer);
    this.#queue = answer;
    return answer;
  }

  /** Files may have changed since the last question, so the cache is checked again before the next. */
  recheck(): void {
    this.#logs.clear();
    this.#answers.clear();
  }

  /** Ends the tools, and with them all that they remember. A later question starts them again. */
  end(): void {
    for (const { process } of this.#processes.values()) process.end();
    this.#processes.clear();
    this.recheck();
  }

  #logOf(pipeline: Pipeline, { cacheDir }: ServiceSettings): InputLog | undefined {
    const key = keyOf(pipeline);
    if (cacheDir === undefined || this.#logs.has(key)) return this.#logs.get(key);
    const folder = join(cacheDir, 'transforms', hashedName(process.version + key));
    const log = new InputLog(folder, hashedName(`${buildId} ${process.version} ${key}`), variablesOf(pipeline));
    // Tools that are running have read what has changed.
    if (this.#generations.has(key) && this.#generations.get(key) !== log.generation)
      this.#processes.get(processKeyOf(pipeline))?.process.end();
    this.#generations.set(key, log.generation);
    this.#logs.set(key, log);
    return log;
  }

  async #answer(
    request: TransformRequest,
    log: InputLog | undefined,
    { transformTimeout = DEFAULT_TIMEOUT }: ServiceSettings,
  ): Promise<TransformAnswer> {
    const { pipeline, question } = request;
    const [subject, topic] = ['subject' in question ? question.subject : THE_CONFIGURATION, topicOf(question)];
    const record = readRecord(shelfOf(log), subject);
    if (record.has(topic)) return { value: record.get(topic), watched: log?.watched };

    let running = this.#processes.get(processKeyOf(pipeline));
    if (!running?.process.isAlive) {
      running = { process: new ServiceProcess(pipeline.folder, variablesOf(pipeline)), logged: new Map() };
      this.#processes.set(processKeyOf(pipeline), running);
    }
    const { value, failure, isUntraceable } = await running.process.ask(request, transformTimeout);
    if (!log) return { value, failure };
    // The tools of two projects may share modules, and what those have read.
    log.add(running.process.inputs.slice(running.logged.get(log)));
    running.logged.set(log, running.process.inputs.length);

    // What is not found today may be tomorrow, in ways that cannot be followed.
    const isSettled = question.type !== 'resolve' || (value !== undefined && !(value as Found).failure);
    const shelf = shelfOf(log);
    if (shelf && isSettled && !failure && !isUntraceable) writeRecord(shelf, subject, record.set(topic, value));
    return { value, failure, watched: log.watched };
  }
}

/** The one of this program. Reading the configuration may start it, before there is a run or a pool to own it. */
export const transformService: TransformService = new TransformService();

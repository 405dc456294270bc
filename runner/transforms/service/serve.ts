// The process in which the project's own plug-ins and transformers run.
import { dirname } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { codeOf } from '../../loader/errors.ts';
import { displayPath } from '../../system/paths.ts';
import type { Found, Pipeline, TransformAnswer, TransformFailure, TransformRequest } from '../../system/pipeline.ts';
import { isFile, writeSync } from '../../system/real-fs.ts';
import { messageOf, readText } from '../../system/text.ts';
import { PROGRESS_DESCRIPTOR, type Reply } from '../messages.ts';
import { NativeInputs } from './native-inputs.ts';
import { toOutput } from './output.ts';
import { Tracer } from './tracer.ts';
import type { CreateTransformer, ServiceHost, Transformer } from './transformer.ts';

type Question = TransformRequest['question'];

class Service {
  readonly #tracer = new Tracer();
  readonly #nativeInputs = new NativeInputs(this.#tracer);
  readonly #transformers = new Map<string, Promise<Transformer>>();
  readonly #given = new Set<string>();
  readonly #load: (dialect: string) => Promise<CreateTransformer>;
  #tool = 'The transform service';

  readonly #host: ServiceHost = {
    enter: (tool) => {
      if (tool !== this.#tool) writeSync(PROGRESS_DESCRIPTOR, `${tool.replaceAll('\n', ' ')}\n`);
      this.#tool = tool;
    },
    dependOnFile: (path) => this.#tracer.noteFile(path),
    dependOnFolder: (path) => this.#tracer.note('listing', path),
    dependOnVariables: (prefix) => this.#tracer.noteVariables(prefix),
    trust: (folder) => this.#tracer.trust(folder),
  };

  constructor(load: (dialect: string) => Promise<CreateTransformer>) {
    this.#load = load;
  }

  /** `abandoned` rejects if the work can no longer come to an end. */
  async reply({ pipeline, question }: TransformRequest, abandoned: Promise<never>): Promise<Reply> {
    const path = 'subject' in question ? question.subject.path : undefined;
    let answer: TransformAnswer;
    try {
      this.#nativeInputs.noteAround(path === undefined ? pipeline.folder : dirname(path));
      answer = { value: await Promise.race([this.#answer(pipeline, question), abandoned]) };
    } catch (error) {
      answer = { failure: this.#failureOf(error, path) };
    }
    this.#tracer.subject = undefined;
    // A type checker remembers the modules that it is given, and checks the next ones against them.
    if (path !== undefined) this.#given.add(path);
    if (this.#tracer.checksTypes) {
      for (const given of this.#given) this.#tracer.noteFile(given);
      this.#given.clear();
    }
    return { type: 'reply', ...answer, inputs: this.#tracer.take(), isUntraceable: this.#tracer.isUntraceable };
  }

  async #answer(pipeline: Pipeline, question: Question): Promise<unknown> {
    const key = JSON.stringify([pipeline.dialect, pipeline.options]);
    const starting = this.#transformers.get(key) ?? this.#load(pipeline.dialect).then((at) => at(pipeline, this.#host));
    this.#transformers.set(key, starting);
    const transformer = await starting;
    if (!('subject' in question)) return transformer.describe?.();
    const { subject } = question;
    this.#tracer.subject = subject.path;
    if (question.type === 'transform') {
      const compiled = await transformer.transform(subject);
      return compiled && { ...toOutput(compiled, subject.path, subject.source), isCommonJs: compiled.isCommonJs };
    }
    const { load, ...found } = (await transformer.resolve?.(question.specifier, subject)) ?? { query: undefined };
    if (found.query === undefined) return undefined;
    try {
      const [compiled, path] = [await load?.(), found.path ?? ''];
      const source = compiled && (path ? readText(path) : compiled.code);
      return { ...found, output: compiled && toOutput(compiled, path, source as string) } satisfies Found;
    } catch (error) {
      return { ...found, failure: this.#failureOf(error, found.path, found.path ?? question.specifier) };
    }
  }

  #failureOf(error: unknown, path: string | undefined, name = path): TransformFailure {
    const { message, loc } = Object(error) as { message?: string; loc?: Record<string, unknown> };
    const shown = name && (name === path ? displayPath(process.cwd(), name) : name);
    const text = stripVTControlCharacters(message ?? messageOf(error));
    const [line, column] = [Number(loc?.line ?? 1), Number(loc?.column ?? 0) + 1];
    return {
      message: `${this.#tool} failed${shown ? ` on ${shown}` : ''}: ${text}`,
      place: path && loc && isFile(path) ? { path, line, column } : undefined,
      lacksPackage: /MODULE_NOT_FOUND$/.test(String(codeOf(error))) && /^Cannot find \w+ '[^./]/.test(text),
    };
  }
}

/** Answers the main thread until that ends this process. `load` gives a dialect's transformer. */
export function serveTransforms(load: (dialect: string) => Promise<CreateTransformer>): void {
  const [send, exit] = [process.send?.bind(process) as (reply: Reply) => void, process.exit.bind(process)];
  const service = new Service(load);
  let abandon: (error: unknown) => void = () => {};
  process.on('message', async (request: TransformRequest) => {
    const abandoned = new Promise<never>((_, reject) => {
      abandon = reject;
    });
    // While a tool works, only its own work keeps the event loop alive.
    process.channel?.unref();
    const reply = await service.reply(request, abandoned);
    process.channel?.ref();
    send(reply);
  });
  process.on('beforeExit', () => abandon(new Error('It waits for a promise that nothing is left to settle.')));
  process.on('uncaughtException', (error) => abandon(error));
  process.on('disconnect', () => exit(1));
}

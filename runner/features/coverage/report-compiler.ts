import type { CompiledModule } from '../../loader/compile/compiled-module.ts';
import { Loader } from '../../loader/modules/loader.ts';
import { mainRegistry } from '../../loader/modules/main-thread.ts';
import type { ScriptText } from '../../protocol.ts';
import type { Settings } from '../../settings/settings.ts';
import { isWithin } from '../../system/paths.ts';
import type { TransformAnswer, TransformRequest } from '../../system/pipeline.ts';
import { readText } from '../../system/text.ts';

/** A file, and the code whose statements, branches and functions are counted for it. */
export type LoaderText = Pick<ScriptText, 'source'> & Required<Pick<ScriptText, 'compiled'>>;

const DECLARATIONS = /\.d\.[cm]?ts$/;

/** The loader cannot wait, so it is stopped at a question, and started again once the answer is known. */
class Unanswered extends Error {
  constructor(readonly request: TransformRequest) {
    super('The transform service has not been asked yet');
  }
}

function textOf({ source, transformed }: CompiledModule): LoaderText {
  return { source, compiled: { code: transformed.code, mapping: transformed.mapping() } };
}

/** Compiles the files for which no worker has sent code that can be counted. */
export class ReportCompiler {
  readonly #scopes: readonly Settings[];
  readonly #loaders = new Map<Settings, Loader>();
  readonly #answers = new Map<string, TransformAnswer>();

  constructor(readonly settings: Settings) {
    const projects = (settings.adopted?.projects ?? []).map((one) => ({ ...settings, ...one.settings }));
    this.#scopes = projects.sort((a, b) => b.configDir.length - a.configDir.length);
  }

  async compile(path: string): Promise<LoaderText> {
    // They need not be valid as code.
    if (DECLARATIONS.test(path))
      return { source: readText(path), compiled: { code: '', mapping: { mappings: '', shifts: [] } } };
    const scope = this.#scopes.find(({ configDir }) => isWithin(configDir, path)) ?? this.settings;
    const plain = (): CompiledModule => mainRegistry(scope).loader.compiler.compile(path);
    if (!scope.adopted?.pipeline) return textOf(plain());
    const module = await this.#withTools(path, scope);
    try {
      return textOf(module.output?.coversSource ? plain() : module);
    } catch {
      // Only the transformer can read the file, which may hold Flow's types.
      return textOf(module);
    }
  }

  async #withTools(path: string, scope: Settings): Promise<CompiledModule> {
    const { transformService } = await import('../../transforms/transform-service.ts');
    for (;;)
      try {
        return this.#loaderFor(scope).compiler.compile(path);
      } catch (error) {
        if (!(error instanceof Unanswered)) throw error;
        this.#answers.set(JSON.stringify(error.request), await transformService.ask(error.request, this.settings));
      }
  }

  #loaderFor(scope: Settings): Loader {
    const ask = (request: TransformRequest): TransformAnswer => {
      const answer = this.#answers.get(JSON.stringify(request));
      if (!answer) throw new Unanswered(request);
      return answer;
    };
    const loader = this.#loaders.get(scope) ?? new Loader(scope, { ...mainRegistry(scope).loader.host, ask });
    loader.compiler.compileFor(scope.adopted?.pipeline?.kind === 'bundler' && scope.environment !== 'node');
    this.#loaders.set(scope, loader);
    return loader;
  }
}

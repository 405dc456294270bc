import type { CreateTransformer } from '../transforms/service/transformer.ts';

/** What runs the build tools of the runner with this name. The build bundles every file that the template can name. */
export async function loadTransformer(name: string): Promise<CreateTransformer> {
  return (await import(`./${name}/service/transformer.ts`)).createTransformer;
}

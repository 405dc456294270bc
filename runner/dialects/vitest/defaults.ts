export const INCLUDE: readonly string[] = ['**/*.{test,spec}.?(c|m)[jt]s?(x)'];
export const TYPE_TESTS: readonly string[] = ['**/*.{test,spec}-d.?(c|m)[jt]s?(x)'];

const TOOLS = 'karma,rollup,webpack,vite,vitest,jest,ava,babel,nyc,cypress,tsup,build,eslint,prettier';

export function defaultExclude(major: number): string[] {
  if (major >= 4) return ['**/node_modules/**', '**/.git/**'];
  const folders = ['node_modules', 'dist', 'cypress', '.{idea,git,cache,output,temp}'];
  return [...folders.map((name) => `**/${name}/**`), `**/{${TOOLS}}.config.*`];
}

/** What `vi.useFakeTimers()` fakes, where that is less than all. */
export function defaultFakeTimers(major: number): { toFake?: string[]; toNotFake?: string[] } {
  if (major >= 3) return major >= 5 ? {} : { toNotFake: ['Temporal'] };
  const timers = ['Timeout', 'Interval', 'Immediate'].flatMap((kind) => [`set${kind}`, `clear${kind}`]);
  return { toFake: [...timers, 'Date'] };
}

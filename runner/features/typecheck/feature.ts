import type { PlannedFile } from '../../plan/jobs.ts';
import type { Feature } from '../../run/context.ts';
import type { Settings } from '../../settings/settings.ts';
import { adoptedFor, type Typecheck } from '../../system/adopted.ts';
import { displayPath } from '../../system/paths.ts';
import type { TypeFault } from '../../system/type-errors.ts';
import { startCompiler } from './compiler-run.ts';

const MAX_SHOWN = 50;

function typecheckOf({ path, project }: PlannedFile, { adopted }: Settings): Typecheck | undefined {
  const { typecheck } = adoptedFor(project, adopted);
  return typecheck?.files.includes(path) ? typecheck : undefined;
}

function describeFaults(faults: readonly TypeFault[], root: string): string {
  const lines = faults.map(
    ({ path, line, column, message }) => `${displayPath(root, path)}:${line}:${column} ${message}`,
  );
  const more = lines.length > MAX_SHOWN ? [`… and ${lines.length - MAX_SHOWN} more`] : [];
  return ['The compiler found errors outside the type tests.', ...lines.slice(0, MAX_SHOWN), ...more].join('\n');
}

/** Runs the project's compiler for the type tests among the files. The workers take their verdicts from it. */
export const feature: Feature = {
  // Type tests only wait for the compiler, so all else goes first.
  order: ({ files, context: { settings } }) => [
    ...files.filter((file) => !typecheckOf(file, settings)),
    ...files.filter((file) => typecheckOf(file, settings)),
  ],
  startRun({ files, context: { settings, interruption } }) {
    const needed = new Set(files.flatMap((file) => typecheckOf(file, settings) ?? []));
    const runs = [...needed].map((typecheck) => ({ typecheck, ...startCompiler(typecheck, settings.cacheDir) }));
    const stopAll = (): void => {
      for (const { stop } of runs) stop();
    };
    const stopListening = interruption.onSignal(stopAll);
    return {
      async afterJobs({ fail }) {
        const messages = new Set<string>();
        for (const { typecheck, outcome } of runs) {
          const tested = files.filter((file) => typecheckOf(file, settings) === typecheck).map(({ path }) => path);
          const others = (await outcome).faults.filter(({ path }) => !tested.includes(path));
          if (others.length > 0 && !typecheck.ignoresSources) messages.add(describeFaults(others, settings.root));
        }
        if (messages.size > 0) fail('TypeErrors', [...messages].join('\n'));
      },
      afterRun() {
        stopListening();
        stopAll();
      },
    };
  },
};

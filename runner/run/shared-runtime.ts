import type { Profile } from '../dialects/common/profile.ts';
import { profileNamed } from '../dialects/profiles.ts';
import { discoverFiles } from '../plan/discover.ts';
import type { PlannedFile } from '../plan/jobs.ts';
import type { Settings } from '../settings/settings.ts';
import type { CommandContext } from './context.ts';

/** The profile by which the files of a project, or of the run, share a runtime. */
function sharingProfile(settings: Settings, project: string | undefined): Profile | undefined {
  const own = settings.adopted?.projects?.find(({ name }) => name === project);
  const { dialect, isolate, adopted } = { ...settings, ...own?.settings };
  const profile = profileNamed(dialect);
  return profile?.sharedRuntime && isolate !== 'process' && !adopted?.isolatesFiles ? profile : undefined;
}

/** The context for running any of `files`, which `paths` have led to. It differs only if they share a runtime. */
export function withSharedRuntime(
  context: CommandContext,
  paths: readonly string[],
  files: readonly PlannedFile[],
): CommandContext {
  const { settings } = context;
  const { alsoLoad } = settings;
  const isShared = ({ project }: PlannedFile): boolean => sharingProfile(settings, project) !== undefined;
  if (!files.some(isShared)) return context;
  const sharedFiles = (alsoLoad.length > 0 ? discoverFiles([...alsoLoad, ...paths], settings) : files).filter(isShared);
  // A rerun names one file, and must meet what the others have set up.
  const loaded = sharedFiles.length > 1 ? [...alsoLoad, ...(paths.length > 0 ? paths : ['.'])] : [];
  const rerunFlags = [...settings.rerunFlags, ...[...new Set(loaded)].flatMap((path) => ['--also-load', path])];
  return { ...context, sharedFiles, settings: { ...settings, rerunFlags } };
}

/** Says that the rule of a fresh runtime for each file does not hold, if it does not. */
export function announceSharedRuntime({ sharedFiles = [], settings }: CommandContext, packageName?: string): void {
  if (sharedFiles.length < 2) return;
  const runner = sharingProfile(settings, sharedFiles[0]?.project)?.title;
  process.stderr.write(
    `tmock: ${sharedFiles.length} files${packageName ? ` of ${packageName}` : ''} share one runtime and its root hooks, as under ${runner}.\n`,
  );
}

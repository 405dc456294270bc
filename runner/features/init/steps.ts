// What is left for the user to do.
import type { AdoptionOrigin } from '../../system/adopted.ts';

export function keeping(packages: readonly string[]): string {
  return packages.length > 0 ? `, but keep these in devDependencies, as tmock loads them: ${packages.join(', ')}` : '';
}

export function nextSteps({ title, skipped, packages, allCommands }: AdoptionOrigin, tmock: string): string {
  const others = skipped.length > 0 ? ` Keep its other steps: ${skipped.join(', ')}.` : '';
  const later = allCommands.flatMap(({ after, text }, index) =>
    after ? `\n     In place of "${text}", write: tmock run --project 'test #${index + 1}'` : [],
  );
  return `
To finish the move from ${title}:
  1. Check that no verdict differs: ${tmock} compare
  2. In the "test" script, replace its command, flags and all, with "tmock run".${others}${later.join('')}
  3. Uninstall it${keeping(packages)}.
     Its configuration stays, and so does whatever the tests import.
`;
}

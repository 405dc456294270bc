import { relative } from 'node:path';
import type { Project } from '../support/project.ts';

/** A project whose lines that start a statement which never runs end in a space and `// dead`, which `files` takes off. */
const MARKED = {
  'src/price.ts': `import type { Item } from './types.ts';
import legacy from './legacy.cjs';

export enum Tier {
  Plain,
  Gold,
}

// Größe and 😀 must not move anything.
export function price(item: Item, tier: Tier = Tier.Plain): number {
  if (item.count < 0) {
    throw new RangeError( // dead
      'negative',
    );
  }
  if (tier === Tier.Gold) {
    return item.cents * item.count * 0.9;
  } else {
    return legacy.round(item.cents * item.count);
  }
}

function unused(a: number): string {
  const text = \`one // dead
two \${a}\`;
  return text; // dead
}

export const label = (item: Item): string => {
  return \`\${item.count} x // dead
  \${unused(item.cents)}\`;
};

export async function later(fail: boolean) {
  try {
    await null;
    if (fail) throw new Error('no');
  } catch (error) {
    return String(error); // dead
  }
  return 'fine';
}
`,
  'src/cart.ts': `import { price } from './price.ts';
import type { Item } from './types.ts';

export class Cart {
  readonly items: Item[] = [];

  add(item: Item): this {
    this.items.push(item);
    return this;
  }

  clear(): void {
    this.items.length = 0; // dead
  }

  total(): number {
    let sum = 0;
    for (const item of this.items) {
      sum += price(item);
    }
    switch (sum) {
      case 0:
        return 0; // dead
      default:
        return sum;
    }
  }
}
`,
  'src/legacy.cjs': `exports.round = function round(value) {
  return Math.round(value);
};
exports.floor = function floor(value) {
  return Math.floor(value); // dead
};
`,
  'src/plain.js': `import { sep } from 'node:path';

export function split(text) {
  if (text === '') {
    return [sep]; // dead
  }
  return text.split(sep);
}
`,
  'src/never.ts': `export function never(): number {
  return 1; // dead
}
`,
};

export const sources = Object.fromEntries(
  Object.entries(MARKED).map(([name, text]) => [name, text.replaceAll(' // dead', '')]),
);

export const deadLines = Object.fromEntries(
  Object.entries(MARKED).map(([name, text]) => [
    name,
    text.split('\n').flatMap((line, index) => (line.endsWith(' // dead') ? index + 1 : [])),
  ]),
);

export function shop() {
  const head = "import { test } from 'tmock';\n";
  return {
    ...sources,
    'src/types.ts': '/** A line of a cart. */\nexport interface Item {\n  cents: number;\n  count: number;\n}\n',
    'cart.test.ts': `${head}import { Cart } from './src/cart.ts';
test('total', () => void new Cart().add({ cents: 5, count: 2 }).total());`,
    'gold.test.ts': `${head}import { later, price, Tier } from './src/price.ts';
test('gold', () => void price({ cents: 5, count: 2 }, Tier.Gold));
test('later', async () => void (await later(false)));`,
    'plain.test.ts': `${head}import { split } from './src/plain.js';\ntest('split', () => void split('a'));`,
  };
}

/** The count of each line, by file. */
export function parseLcov(text: string): Record<string, Record<number, number>> {
  const records = text.split('end_of_record').filter((record) => record.includes('SF:'));
  return Object.fromEntries(
    records.map((record) => [
      /^SF:(.*)$/m.exec(record)![1].replaceAll('\\', '/'),
      Object.fromEntries([...record.matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, count]) => [line, Number(count)])),
    ]),
  );
}

export function uncoveredLines(lcov: string): Record<string, number[]> {
  return Object.fromEntries(
    Object.entries(parseLcov(lcov)).map(([file, counts]) => [
      file,
      Object.keys(counts)
        .map(Number)
        .filter((line) => counts[line] === 0),
    ]),
  );
}

/** Each file's covered and total statements, branches and functions, from the `json-summary` report. */
export function figuresOf(project: Project): Record<string, string> {
  const { total: _, ...files } = JSON.parse(project.read('coverage/coverage-summary.json'));
  return Object.fromEntries(
    Object.entries(files).map(([path, file]) => [
      relative(project.dir, path).replaceAll('\\', '/'),
      ['statements', 'branches', 'functions'].map((key) => `${file[key].covered}/${file[key].total}`).join(' '),
    ]),
  );
}

// Projects whose tests stand on real packages, as an application's do. They are written for Vitest.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const APP_PACKAGES = {
  '@testing-library/dom': '10',
  '@testing-library/react': '16',
  axios: '1',
  'date-fns': '4',
  express: '5',
  jsdom: '26',
  'lodash-es': '4',
  react: '19',
  'react-dom': '19',
  rxjs: '7',
  zod: '4',
};
const TESTS_PER_FILE = 10;

const KINDS = {
  server: {
    extension: 'ts',
    environment: 'node',
    part: (n) => `import axios from 'axios';
import { addDays } from 'date-fns';
import express from 'express';
import { sumBy } from 'lodash-es';
import { lastValueFrom, map, of } from 'rxjs';
import { z } from 'zod';

const Order = z.object({ lines: z.array(z.object({ qty: z.number().int() })) });
export const client = axios.create({ timeout: ${n + 1} });
export const routes = express.Router().get('/orders/${n}', (_request, response) => void response.json({}));
export async function quote(input: unknown) {
  const total = sumBy(Order.parse(input).lines, 'qty');
  return lastValueFrom(of(total).pipe(map((days) => ({ days, due: +addDays(0, days) > 0 }))));
}`,
    imports: (n) => `import { quote } from '../src/part${n}.ts';`,
    check: (t) => `expect(await quote({ lines: [{ qty: ${t} }, { qty: 1 }] })).toEqual({ days: ${t + 1}, due: true });`,
  },
  ui: {
    extension: 'tsx',
    environment: 'jsdom',
    part: (n) => `import { format } from 'date-fns';
import { useState } from 'react';

export function Counter({ from }: { from: number }) {
  const [count, setCount] = useState(from);
  return <section><h2>Part ${n}, {format(new Date(2030, 0, 1), 'yyyy')}</h2><button onClick={() => setCount(count + 1)}>Count {count}</button></section>;
}`,
    imports: (n) => `import { cleanup, fireEvent, render, screen } from '@testing-library/react';
import { Counter } from '../src/part${n}.tsx';`,
    check: (t) => `render(<Counter from={${t}} />);
  fireEvent.click(screen.getByText('Count ${t}'));
  expect(screen.getByText(/Count/).textContent).toBe('Count ${t + 1}');
  cleanup();`,
  },
};

/** Returns how many tests it wrote. `APP_PACKAGES` must be installed in `folder` or above it. */
export function writeAppWorkload(folder, kind, files, api = 'vitest') {
  const { extension, environment, part, imports, check } = KINDS[kind];
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  write('package.json', '{ "name": "app", "type": "module" }');
  write('tsconfig.json', '{ "compilerOptions": { "jsx": "react-jsx" } }');
  write('vitest.config.js', `export default { test: { environment: '${environment}' } };`);
  const tests = Array.from({ length: TESTS_PER_FILE }, (_, t) => `test('case ${t}', async () => {\n  ${check(t)}\n});`);
  for (let n = 0; n < files; n++) {
    write(`src/part${n}.${extension}`, part(n));
    write(
      `test/part${n}.test.${extension}`,
      [`import { expect, test } from '${api}';`, imports(n), ...tests].join('\n'),
    );
  }
  return files * TESTS_PER_FILE;
}

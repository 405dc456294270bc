import { each, type SupportTable } from '../common/table.ts';

export const table: SupportTable = {
  majors: [10, 11],
  keys: each('bail extension file ignore recursive require retries spec timeout', 'honoured'),
  flags: {
    ...each('config extension file ignore retries', { support: 'honoured', takes: 'value' }),
    require: { support: 'honoured', takes: 'value', aliases: ['r'] },
    timeout: { support: 'honoured', takes: 'value', aliases: ['t'] },
    bail: { support: 'honoured', aliases: ['b'] },
    recursive: { support: 'honoured' },
    reporter: { support: 'harmless', takes: 'value', aliases: ['R'] },
    ...each('color exit full-trace watch', { support: 'harmless' }),
  },
};

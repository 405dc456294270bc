import type { Detection } from '../common/detection.ts';

export const detection: Detection = { commands: ['node --test', 'tsx --test'] };

import type { NodeOptions } from '../../suite/tree.ts';

/** What compat keeps on a suite or test beside the kernel's options. */
export interface CompatOptions extends NodeOptions {
  fails?: boolean;
  tags?: readonly string[];
  meta?: Record<string, unknown>;
}

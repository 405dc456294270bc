// All that the main thread and the transform service know of each other.
import type { TransformAnswer, TransformRequest } from '../system/pipeline.ts';
import type { Input } from './inputs.ts';

export type ToService = TransformRequest;

export interface Reply extends TransformAnswer {
  readonly type: 'reply';
  /** What the tools have looked at since the last reply. */
  readonly inputs: readonly Input[];
  /** They have used something that cannot be followed, such as the clock or another program. */
  readonly isUntraceable: boolean;
}

/** The service writes the name of each tool that it enters to this descriptor, so that one which spins can be named. */
export const PROGRESS_DESCRIPTOR = 4;

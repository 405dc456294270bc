import type { Site } from '../scope/site.ts';

/** The outcome of one call, from the call until the caller has it. */
export class Answer {
  /** The calls that its promise has waited for. */
  after: Answer[] | undefined;
  /** Something other than its action decided when it became ready: the test, a timer, I/O or another action. */
  isScripted = false;
  /** Its action has made calls whose answers are held, and those are the choices. */
  isComposite = false;
  /** Its place among the answers that became ready, from 1. */
  readyAt = 0;
  /** Its action's work is done, or has given no promise. */
  isOver = false;
  /** Set while it is ready. */
  deliver: (() => void) | undefined;
  /** Its place among the calls whose answers are held, from 1. */
  number = 0;
  /** How often the test had run out of work before the call. */
  turn = 0;
  /** Kept only for a time line. */
  call: { readonly name: string | undefined; readonly args: string; readonly site: Site } | undefined;
}

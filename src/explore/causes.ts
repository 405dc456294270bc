// Finds out what each answer waits for. One that a fake has queued behind another cannot come first, and neither can
// one that the test itself settles second.
import { promiseHooks } from 'node:v8';
import { type Context, currentContext, runInContext } from '../scope/context.ts';
import { createPrivateField } from '../scope/private-field.ts';
import type { Answer } from './answer.ts';

interface ActionContext extends Context {
  readonly answer?: Answer;
}

/** The answer whose action made a promise. */
const makers = createPrivateField<Promise<unknown>, Answer>();
/** The answers that wait for a promise that no action made. It may have settled long ago, and then binds none. */
const borrowers = new WeakMap<Promise<unknown>, Answer[]>();

/** The answer whose action is at work in the code that asks. */
export function currentAnswer(): Answer | undefined {
  const { answer }: ActionContext = currentContext();
  return answer;
}

export function performFor(answer: Answer, perform: () => unknown): unknown {
  // On Node 20 a spread with a key added costs several times as much.
  const context: ActionContext = Object.assign({}, currentContext(), { answer });
  return runInContext(context, perform);
}

export function waitsFor(answer: Answer, promise: Promise<unknown>): void {
  const maker = makers.get(promise);
  if (!maker) borrowers.set(promise, [...(borrowers.get(promise) ?? []).filter(({ isOver }) => !isOver), answer]);
  else if (maker !== answer) comesAfter(answer, maker);
}

function comesAfter(answer: Answer, other: Answer): void {
  answer.after ??= [];
  if (answer.after.at(-1) !== other) answer.after.push(other);
}

function init(promise: Promise<unknown>, parent: Promise<unknown> | undefined): void {
  const answer = currentAnswer();
  // Concurrent tests have a hook each.
  if (!answer || answer.isOver || makers.get(promise)) return;
  makers.set(promise, answer);
  if (parent) waitsFor(answer, parent);
}

function settled(promise: Promise<unknown>): void {
  const maker = makers.get(promise);
  if (maker) noteSettler(maker);
  else borrowers.get(promise)?.forEach(noteSettler);
}

function noteSettler(answer: Answer): void {
  const settler = currentAnswer();
  if (answer.isOver || settler === answer) return;
  answer.isScripted = true;
  if (settler) comesAfter(answer, settler);
}

/** Follows promises until the result is called. */
export function watchPromises(): () => void {
  return promiseHooks.createHook({ init, settled }) as () => void;
}

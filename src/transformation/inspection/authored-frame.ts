import { unlessProblem } from '../../problem';
import type { Authored } from '../../program/code-map';
import type { StackFrame } from './frame';

/** Whether a pause in generated code is one that the author's file accounts for; see `Authored.when`. */
export async function isMeantByAuthor(frame: StackFrame): Promise<boolean> {
  const { when } = frame.authored ?? {};
  return !when || (await valueAt(when, frame)) === true;
}

/** The message of the finding that a frame stands at. It is empty if it cannot be computed without an effect. */
export async function findingText({ text }: NonNullable<Authored['finding']>, frame: StackFrame): Promise<string> {
  return String((await valueAt(`normalize-space(${text})`, frame).catch(unlessProblem)) ?? '');
}

async function valueAt(xpath: string, frame: StackFrame): Promise<unknown> {
  return frame.pause.ask('json', { valueRef: await frame.pause.debuggee.expressions.again(xpath, frame) });
}

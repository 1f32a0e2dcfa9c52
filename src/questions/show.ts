import type { ValueReference } from '../engine/runtime/requests';
import { Problem } from '../problem';
import { runtimeCode } from '../transformation/inspection/runtime-client';
import type { QuestionContext } from './question';

/** Answers `:show XPATH`: the value in full, as it would be pasted into a file. */
export async function show(expression: string, { frame, signal }: QuestionContext): Promise<string> {
  if (!expression.trim()) throw new Problem('Give an expression, as in :show .');
  const value = await frame.pause.debuggee.expressions.reference(expression, frame);
  const valueRef: ValueReference = { kind: 'computed', code: runtimeCode('markup'), arguments: [value] };
  return (await frame.pause.ask('json', { valueRef }, signal)) as string;
}

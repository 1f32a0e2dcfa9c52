import type { ValueReference } from '../../engine/runtime/requests';
import { unlessProblem } from '../../problem';
import { runtimeCode } from '../../transformation/inspection/runtime-client';
import type { Evaluator } from './evaluator';
import type { Part } from './parts';
import { inFirstRound, lastOf } from './parts';
import { brief } from './words';

const EXCERPT = 30;

/** For a call of `deep-equal` that is false, where its arguments differ first. In a loop, that is for the first round. */
export async function firstDifference(call: Part, evaluator: Evaluator): Promise<string | undefined> {
  // A third argument is a collation, by which other things count as equal.
  if (call.operands.length !== 2) return undefined;
  const values: ValueReference[] = [];
  for (const operand of call.operands) values.push(await evaluator.reference(inFirstRound(lastOf(operand).value)));
  const valueRef: ValueReference = { kind: 'computed', code: runtimeCode('first-difference'), arguments: values };
  const { frame, signal } = evaluator.context;
  const found = (await frame.pause.ask('json', { valueRef }, signal).catch(unlessProblem)) as
    | string[]
    | null
    | undefined;
  if (!found) return undefined;

  const [kind, where, one = '', other = ''] = found;
  const at = where ? `they first differ at ${where}: ` : '';
  if (kind === 'namespace')
    return `${at}the first is in ${one || 'no namespace'}, and the second in ${other || 'no namespace'}.`;
  if (kind === 'item')
    return `${at}the first has ${brief(one) || 'nothing'}, and the second has ${brief(other) || 'nothing'}.`;
  let same = 0;
  while (one[same] === other[same]) same++;
  const excerpt = (text: string): string => {
    const [start, end] = [Math.max(same - EXCERPT, 0), same + EXCERPT];
    return JSON.stringify(`${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`);
  };
  const isSpace = one.replace(/\s/g, '') === other.replace(/\s/g, '');
  const note = isSpace
    ? ' Only white space differs.'
    : one.toLowerCase() === other.toLowerCase()
      ? ' Only letter case differs.'
      : '';
  return `${at}the first has ${excerpt(one)}, and the second has ${excerpt(other)}.${note}`;
}

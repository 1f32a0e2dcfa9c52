import type { Place } from '../problem';
import { displayPlace } from '../problem';
import { brief } from '../questions/explain/words';
import type { Check } from '../transformation/check';

/** A check that has failed, with its places and its cause. */
export function wordCheck(check: Check, cwd: string): string[] {
  const { kind, id, text, place, node } = check;
  const at = (where?: Place): string => (where ? ` at ${displayPlace(where, cwd)}` : '');
  if (kind === 'expect') return [`Failed: ${text}${at(place)}`, ...wordFailure(check, cwd).map((line) => `  ${line}`)];
  const name = `${kind}${id ? ` ${id}` : ''}`;
  return [
    `${kind === 'assert' ? 'Failed' : 'Fired'}: ${name}${at(place)}, for ${node?.path}${at(node?.place)}`,
    ...(text ? [`  ${text}`] : []),
  ];
}

/** Why an expectation has failed. */
export function wordFailure({ test, comparison }: Check, cwd: string): string[] {
  if (!comparison) return test ? [`${brief(test, 200)} is false.`] : [];
  const { first } = comparison;
  if (!first) return ['The result is not the expected one, though both read the same in the report.'];
  const { path, expected, actual, writer } = first;
  return [
    `${path ? `At ${path} the` : 'The'} result has ${actual}, and ${expected} is expected.`,
    ...(writer ? [`That is written by ${writer.instruction} at ${displayPlace(writer.place, cwd)}.`] : []),
  ];
}

export function wordTally(checks: Check[]): string {
  const count = (status: Check['status']): number => checks.filter((each) => each.status === status).length;
  if (checks[0]?.kind === 'expect')
    return `${count('passed')} passed, ${count('failed')} failed, ${count('pending')} pending`;
  return checks.length === 1 ? '1 finding' : `${checks.length} findings`;
}

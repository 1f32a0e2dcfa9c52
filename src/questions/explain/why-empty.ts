import { parseXPath } from '../../xpath/parser';
import type { Evaluator } from './evaluator';
import { FirstEmpty } from './first-empty';
import { partsOf } from './parts';
import { brief } from './words';

/** How many mistakes in one expression are mended in a row, as when each step of a path lacks its namespace. */
const MOST_REPAIRS = 12;

/** The reason for the first empty or false part, and then an expression that does better, which has been tried. */
export async function whyEmpty(source: string, evaluator: Evaluator): Promise<string[]> {
  const find = (text: string): ReturnType<FirstEmpty['in']> | undefined => {
    const tree = parseXPath(text);
    return tree && new FirstEmpty(text, evaluator).in(partsOf(text, tree));
  };
  const first = await find(source);
  if (!first) return [];
  const isEmpty = (await evaluator.count(source, [])) === 0;
  let best: string[] = [];
  const tried = new Set([source]);
  for (let { repaired } = first; repaired && !tried.has(repaired) && tried.size <= MOST_REPAIRS; ) {
    tried.add(repaired);
    const outcome = await evaluator.outcome({ text: repaired, clauses: [] });
    if (outcome.error) break;
    const next = first.isMended || (isEmpty && outcome.count > 0) ? undefined : await find(repaired);
    const text = brief(repaired, Number.POSITIVE_INFINITY);
    const advice = evaluator.setting.hops > 0 ? 'Try there' : 'Try';
    if (!next) return outcome.count > 0 ? [first.reason, `${advice}: ${text}`] : [first.reason, ...best];
    if (next.reason !== first.reason) best = [`${text} gets further. ${next.reason}`];
    ({ repaired } = next);
  }
  return [first.reason, ...best];
}

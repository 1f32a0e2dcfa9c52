import { innerSummary } from '../../transformation/inspection/format';
import { stringLiteral } from '../../xpath/ast';
import { expandName, FN, type Namespaces, XS } from '../../xpath/names';
import { Token } from '../../xpath/scanner';
import type { Evaluator } from './evaluator';
import { type Finding, replaced } from './finding';
import type { Part } from './parts';
import { brief, listInWords, nearest } from './words';

const MAP = `${FN}/map`;
const NCNAME = new RegExp(`^${Token.ncName.source}$`);

interface Lookup {
  map: string;
  /** Where the key is written. In `$map?name` it is a bare name, and elsewhere XPath. */
  key: { start: number; end: number; isBare: boolean };
}

/** Says why a lookup in a map gives nothing, in any of its three forms. It gives nothing for any other part. */
export async function whyLookupIsEmpty(part: Part, source: string, evaluator: Evaluator): Promise<Finding | undefined> {
  const lookup = lookupIn(part, source, evaluator.context.frame.context.namespaces);
  if (!lookup) return undefined;
  const { clauses } = part.own;
  const maps = `(${lookup.map})[. instance of map(*)]`;
  if (!(await evaluator.count(maps, clauses))) return undefined;
  const written = source.slice(lookup.key.start, lookup.key.end);
  if (written === '*') return undefined;
  const key = lookup.key.isBare && NCNAME.test(written) ? stringLiteral(written) : written;
  if (
    await evaluator.count(`for $Q{${MAP}}key in (${key}) return ${maps}[Q{${MAP}}contains(., $Q{${MAP}}key)]`, clauses)
  ) {
    return { reason: `The map has the key ${brief(written)}, but its value is empty.` };
  }

  const keys = { text: `${maps} ! Q{${MAP}}keys(.)`, clauses };
  const [wanted = ''] = await evaluator.distinct('values', { text: key, clauses });
  const present = await evaluator.distinct('values', keys);
  const numbers = new Set(
    await evaluator.distinct('values', {
      text: `(${keys.text})[. instance of Q{${XS}}numeric]`,
      clauses,
    }),
  );
  const asked = await evaluator.outcome({ text: `Q{${FN}}data((${key}))`, clauses });
  const shown = asked.error || !asked.first[0] ? brief(written) : innerSummary(asked.first[0]);
  const list = listInWords(present.map((each) => (numbers.has(each) ? each : JSON.stringify(each))));
  const reason = `The map has no key ${shown}. ${present.length > 0 ? `Its keys are ${list}` : 'It is empty'}.`;
  const withKey = (xpath: string): string => replaced(source, lookup.key, lookup.key.isBare ? `(${xpath})` : xpath);
  if (present.includes(wanted)) {
    const repaired = withKey(`${numbers.has(wanted) ? 'number' : 'string'}(${key})`);
    return { reason: `${reason} Only the type differs.`, repaired };
  }
  const alike = /^['"]/.test(key) ? nearest(wanted, present, (each) => each) : undefined;
  if (alike === undefined) return { reason };
  const isName = lookup.key.isBare && NCNAME.test(alike);
  return { reason, repaired: isName ? replaced(source, lookup.key, alike) : withKey(stringLiteral(alike)) };
}

function lookupIn({ node }: Part, source: string, namespaces: Namespaces): Lookup | undefined {
  const [first, second] = node.children;
  const map = first && source.slice(first.start, first.end);
  if (node.kind === 'lookup') {
    const from = node.isUnary || !first ? node.start : first.end;
    const start = from + (/^\s*\?\s*/.exec(source.slice(from))?.[0].length ?? 0);
    return { map: node.isUnary ? '.' : (map as string), key: { start, end: node.end, isBare: true } };
  }
  const isGet = node.kind === 'call' && expandName(node.name, { map: MAP, ...namespaces }) === `Q{${MAP}}get`;
  const isCall = node.kind === 'dynamicCall' && !node.arrow;
  if (!map || !second || node.children.length !== 2 || !(isGet || isCall)) return undefined;
  return { map, key: { start: second.start, end: second.end, isBare: false } };
}

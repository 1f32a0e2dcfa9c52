import { dbg } from '../../engine/runtime/vocabulary';
import { unlessProblem } from '../../problem';
import { globalsAt } from '../../transformation/inspection/globals';
import { stringLiteral } from '../../xpath/ast';
import { shortName, standardFunction } from '../../xpath/names';
import type { Evaluator } from './evaluator';
import type { Finding } from './finding';
import { replaced } from './finding';
import type { Part } from './parts';
import { inFirstRound } from './parts';
import { brief } from './words';

const MOST_CANDIDATES = 40;

/** For a call of `key` that finds nothing: another document in which it does. */
export async function keyInOtherDocument(
  part: Part,
  source: string,
  evaluator: Evaluator,
): Promise<Finding | undefined> {
  const { node, own } = part;
  const { frame, log } = evaluator.context;
  const { namespaces, isXPath1 } = frame.context;
  if (node.kind !== 'call' || standardFunction(node.name, namespaces) !== 'key' || node.children.length < 2)
    return undefined;
  const [name, value, top = '.'] = node.children.map(({ start, end }) => source.slice(start, end));
  const { documents } = frame.pause.debuggee.transformation;
  const variables = [
    ...Object.keys(evaluator.setting.given),
    ...frame.shownLocals().keys(),
    ...globalsAt(frame.pause.table, frame.context).keys(),
  ];
  // A toolkit has hundreds of globals, so those that load a document come first.
  const { probes, declarations } = frame.pause.table;
  const loaders = new Set(
    declarations
      .filter(({ entry = -1 }) => /\bdoc(ument)?\s*\(/.test(probes[entry]?.expressions[0] ?? ''))
      .map((each) => each.name),
  );
  const candidates = [
    ...variables
      .sort((a, b) => Number(loaders.has(b)) - Number(loaders.has(a)))
      .slice(0, MOST_CANDIDATES)
      .map((each) => `$${shortName(each, namespaces)}`),
    ...documents
      .loaded()
      .slice(0, MOST_CANDIDATES)
      .map(({ uri }) => `doc(${stringLiteral(uri)})`),
  ];
  const rootOf = (xpath: string): string => `(${xpath})[. instance of node()][1]/root()[. instance of document-node()]`;
  const named = async (xpath: string): Promise<string> => {
    const { pause } = frame;
    const root = await evaluator.reference(inFirstRound({ text: rootOf(xpath), clauses: own.clauses }));
    const place = await pause.debuggee.transformation.nodePlaces.placeOf(root, pause).catch(unlessProblem);
    return place ? log.path(place.file) : xpath.startsWith('$') ? `the tree of ${xpath}` : 'a temporary tree';
  };
  for (const candidate of candidates) {
    const there = `for $${dbg('top')} in ${rootOf(candidate)} return key(${name}, ${value}, $${dbg('top')})`;
    if (!(await evaluator.count(there, own.clauses).catch(unlessProblem))) continue;
    const searched = top === '.' ? "the context node's document" : `and below ${brief(top)}`;
    const reason = `${brief(own.text)} looks only in ${searched}, ${await named(top)}. What it asks for is in ${await named(candidate)}.`;
    if (isXPath1) return { reason: `${reason} Call it inside an xsl:for-each that selects ${candidate}.` };
    const isRoot = await evaluator.count(`(${candidate})[. instance of document-node()]`, own.clauses);
    return {
      reason,
      repaired: replaced(source, node, `key(${name}, ${value}, ${isRoot ? candidate : `root(${candidate}[1])`})`),
    };
  }
  return undefined;
}

import { evaluateXPath } from 'fontoxpath';
import type { Node } from 'slimdom';
import { messageOf, Problem } from '../../problem';
import { STANDARD_NAMESPACES } from '../../transformation/inspection/runtime-client';
import type { Namespaces } from '../../xpath/names';
import type { QuestionContext } from '../question';
import { pathOfNode, treeOfResult } from '../whole-run/result-tree';
import type { ExplainedRange, ResultRange } from './answers';
import { explainRanges } from './answers';
import { Origins } from './origins';
import { rowsOfWrites } from './real-moments';

const NODES_SHOWN = 10;

export interface ResultSelection {
  expression: string;
  hasFailed: boolean;
  count: number;
  /** The first nodes, each with its path in the result. Of an element, the start tag is explained. */
  nodes: (ExplainedRange & { path: string })[];
  /** The first values, where the expression gives something other than nodes. */
  values: string[];
}

/** Answers `:result XPATH`. The expression starts at each result in turn, read back as a tree. */
export async function selectInResult(argument: string, context: QuestionContext): Promise<ResultSelection> {
  const expression = argument.trim();
  if (expression === '') throw new Problem('Say which nodes of the result you mean, as in :result //td[not(node())]');
  const { frame, signal } = context;
  const origins = await Origins.of(frame.pause.debuggee.transformation, signal);
  const found: (ResultRange & { node: Node })[] = [];
  const values: string[] = [];
  for (const result of origins.results) {
    const { root, ranges, namespaces } = treeOfResult(result);
    for (const item of evaluated(expression, root, { ...frame.context.namespaces, '': '', ...namespaces })) {
      const range = ranges.get(item as Node);
      if (range) found.push({ result, ...range, node: item as Node });
      else if (item === root) throw new Problem('No one instruction writes a whole result. Select a node in it');
      else values.push(String(item));
    }
  }
  const shown = found.slice(0, NODES_SHOWN);
  const { ranges, makers } =
    shown.length > 0 ? await explainRanges(shown, origins, signal) : { ranges: [], makers: [] };
  if (shown.length > 0) context.offerRows(rowsOfWrites(makers, origins));
  const nodes = ranges.map((range, index) => ({ ...range, path: pathOfNode(shown[index]?.node as Node) }));
  const hasFailed = origins.failure !== undefined;
  return { expression, hasFailed, count: found.length, nodes, values: values.slice(0, NODES_SHOWN) };
}

function evaluated(expression: string, root: Node, namespaces: Namespaces): unknown[] {
  const namespaceResolver = (prefix: string): string | null =>
    namespaces[prefix] || STANDARD_NAMESPACES[prefix] || null;
  try {
    return evaluateXPath(expression, root, null, null, evaluateXPath.ALL_RESULTS_TYPE, { namespaceResolver });
  } catch (error) {
    const [, code, message = messageOf(error)] = /\b([A-Z]{4}\d{4})[:,]? *(.*)/.exec(messageOf(error)) ?? [];
    throw new Problem(message, { code });
  }
}

import { evaluateXPath } from 'fontoxpath';
import { type Attr, Document, type Element, type Node } from 'slimdom';
import { messageOf, Problem } from '../../problem';
import { STANDARD_NAMESPACES } from '../../transformation/inspection/runtime-client';
import type { Namespaces } from '../../xpath/names';
import { XML } from '../../xpath/names';
import type { QuestionContext } from '../question';
import type { ResultNode } from '../whole-run/result-nodes';
import { nodesOfResult } from '../whole-run/result-nodes';
import type { Result } from '../whole-run/results';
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
  const nodes = ranges.map((range, index) => ({ ...range, path: pathInResult(shown[index]?.node as Node) }));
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

/** `namespaces` has the first binding of each prefix, and as the default, the namespace of the first element. */
function treeOfResult(result: Result): {
  root: Node;
  ranges: Map<Node, Pick<ResultRange, 'start' | 'end'>>;
  namespaces: Namespaces;
} {
  const document = new Document();
  const nodes = nodesOfResult(result);
  const root = document.createDocumentFragment();
  const ranges = new Map<Node, ResultNode>();
  const namespaces: Namespaces = {};
  const open: { node: Node; bound: Namespaces }[] = [{ node: root, bound: { xml: XML } }];
  const prefixOf = (name: string): string => name.slice(0, Math.max(name.indexOf(':'), 0));
  for (const [at, node] of nodes.entries()) {
    const { kind, name, value } = node;
    const top = open.at(-1) as (typeof open)[number];
    const add = (made: Node): void => void ranges.set(top.node.appendChild(made), node);
    if (kind === 'end') open.pop();
    else if (kind === 'text') add(document.createTextNode(value));
    else if (kind === 'comment') add(document.createComment(value));
    else if (kind === 'instruction' && /^\?(?!xml$)/.test(name))
      add(document.createProcessingInstruction(name.slice(1), value.slice(name.length).replace(/\?$/, '').trim()));
    else if (kind === 'attribute' && !/^xmlns(:|$)/.test(name)) {
      const attribute = document.createAttributeNS(
        name.includes(':') ? top.bound[prefixOf(name)] || UNDECLARED : null,
        name,
      );
      attribute.value = value;
      (top.node as Element).setAttributeNodeNS(attribute);
      ranges.set(attribute, node);
    } else if (kind === 'element') {
      const bound = { ...top.bound };
      for (let next = at + 1; nodes[next]?.kind === 'attribute'; next++) {
        const [, prefix] = /^xmlns(?::|$)(.*)/.exec((nodes[next] as ResultNode).name) ?? [];
        if (prefix !== undefined) bound[prefix] = (nodes[next] as ResultNode).value;
      }
      const uri = bound[prefixOf(name)] || (name.includes(':') ? UNDECLARED : '');
      for (const [prefix, each] of Object.entries({ ...bound, '': uri })) namespaces[prefix] ??= each;
      const element = document.createElementNS(uri || null, name);
      add(element);
      open.push({ node: element, bound });
    }
  }
  // A result can have several top elements, or text beside them, which a DOM's document refuses.
  return { root: Object.defineProperty(root, 'nodeType', { value: document.nodeType }), ranges, namespaces };
}

/** The sketch of a run that fails has prefixes, but no declarations. */
const UNDECLARED = 'urn:xslt-dap:undeclared';

function pathInResult(node: Node): string {
  const owner = (node as Attr).ownerElement;
  if (owner) return `${pathInResult(owner)}/@${node.nodeName}`;
  if (!node.parentNode) return '';
  const alike = node.parentNode.childNodes.filter(({ nodeName }) => nodeName === node.nodeName);
  const step =
    node.nodeType === 7 ? `processing-instruction(${node.nodeName})` : node.nodeName.replace(/^#(.*)/, '$1()');
  return `${pathInResult(node.parentNode)}/${step}${alike.length > 1 ? `[${alike.indexOf(node) + 1}]` : ''}`;
}

import { type Attr, Document, type Element, type Node } from 'slimdom';
import type { Namespaces } from '../../xpath/names';
import { XML } from '../../xpath/names';
import type { ResultNode } from './result-nodes';
import { nodesOfResult } from './result-nodes';
import type { Result } from './results';

/** `namespaces` has the first binding of each prefix, and as the default, the namespace of the first element. */
export function treeOfResult(result: Result): {
  root: Node;
  ranges: Map<Node, ResultNode>;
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

export function pathOfNode(node: Node): string {
  const owner = (node as Attr).ownerElement;
  if (owner) return `${pathOfNode(owner)}/@${node.nodeName}`;
  if (!node.parentNode) return '';
  const alike = node.parentNode.childNodes.filter(({ nodeName }) => nodeName === node.nodeName);
  const step =
    node.nodeType === 7 ? `processing-instruction(${node.nodeName})` : node.nodeName.replace(/^#(.*)/, '$1()');
  return `${pathOfNode(node.parentNode)}/${step}${alike.length > 1 ? `[${alike.indexOf(node) + 1}]` : ''}`;
}

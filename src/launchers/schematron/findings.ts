import { evaluateXPathToFirstNode } from 'fontoxpath';
import type { Attr, Document, Element, Node } from 'slimdom';
import type { Place } from '../../problem';
import type { CodeMap } from '../../program/code-map';
import { pathOfNode, treeOfResult } from '../../questions/whole-run/result-tree';
import { isElement } from '../../stylesheet/dom';
import type { Check } from '../../transformation/check';
import type { Transformation } from '../../transformation/transformation';
import { SourceTrees } from '../source-trees';
import { squeezedText, svrlName } from './compiled-rules';
import { assertionKey } from './schema-map';

/** The failed assertions and the reports in SVRL, with their places in the schema and in the document. */
export function findingsIn(svrl: string, maps: CodeMap[], { documents, setup }: Transformation): Check[] {
  const byKey = new Map<string, Place[]>();
  for (const { finding, place } of maps.flatMap(({ authored }) => authored))
    if (finding) byKey.set(finding.key, [...(byKey.get(finding.key) ?? []), place]);
  const { root } = treeOfResult({ text: svrl, method: 'xml' });
  const report = root.childNodes.find(isElement)?.children ?? [];
  const prefixes = report.filter((each) => svrlName(each) === 'ns-prefix-in-attribute-values');
  const namespaceResolver = (prefix: string): string | null =>
    prefixes.find((each) => each.getAttribute('prefix') === prefix)?.getAttribute('uri') ?? null;
  const trees = new SourceTrees(documents.loader);
  const nodeAt = (location: string, uri: string): Check['node'] => {
    try {
      const node = evaluateXPathToFirstNode<Node>(
        location,
        trees.rootOf(documents.resolve(uri)).ownerDocument,
        null,
        null,
        { namespaceResolver },
      );
      const element =
        node &&
        (isElement(node)
          ? node
          : ((node as Attr).ownerElement ?? node.parentElement ?? (node as Document).documentElement));
      return element ? { path: pathOfNode(node) || '/', place: trees.placeOf(element) } : { path: location };
    } catch {
      // A compiler can be told to write locations that are no XPath.
      return { path: location };
    }
  };
  const seen = new Map<string, number>();
  let rule: Element | undefined;
  let documentUri = setup.sourceUri as string;
  return report.flatMap((element): Check | [] => {
    const name = svrlName(element);
    if (name === 'fired-rule') rule = element;
    if (name === 'fired-rule') documentUri = element.getAttribute('document') || (setup.sourceUri as string);
    if (name !== 'failed-assert' && name !== 'successful-report') return [];
    const kind = name === 'failed-assert' ? 'assert' : 'report';
    const [id, location = ''] = ['id', 'location'].map((each) => element.getAttribute(each) ?? undefined);
    const key = assertionKey(kind, id, element.getAttribute('test'), rule?.getAttribute('context'));
    // Assertions that are alike in all these fail for the same nodes, in their order.
    const repeats = seen.get(key + location) ?? 0;
    seen.set(key + location, repeats + 1);
    const text = squeezedText(element.children.find((each) => svrlName(each) === 'text')?.textContent);
    return { kind, status: 'failed', id, text, place: byKey.get(key)?.[repeats], node: nodeAt(location, documentUri) };
  });
}

import type { Element } from 'slimdom';
import type { LoadedTree } from '../xml';
import { XML } from '../xpath/names';
import { baseUriAt, declareNamespace, elementsIn, namespacesAt, xsltName } from './dom';

const QUERY = '?embedded=';

/**
 * The URI by which an engine is given a module. The user names an embedded module as `file#id`, but engines would drop
 * that fragment or resolve it themselves, so it becomes a query.
 */
export function moduleUri(href: string): string {
  return href.replace(/#$/, '').replace('#', QUERY);
}

export function embeddedId(uri: string): string | undefined {
  return uri.split(QUERY)[1];
}

/**
 * Makes the embedded `xsl:stylesheet` with this id the root of the tree (XSLT 3.0, 3.12). Returns false if there is
 * none.
 */
export function hoistEmbedded(tree: LoadedTree, id: string, uri: string): boolean {
  const outermost = tree.document.documentElement as Element;
  const isWanted = (element: Element): boolean =>
    ['stylesheet', 'transform'].includes(xsltName(element) ?? '') &&
    [element.getAttribute('id'), element.getAttributeNS(XML, 'id')].some(
      (own) => own && encodeURI(own) === encodeURI(id).replaceAll('%25', '%'),
    );
  const root = elementsIn(outermost).find(isWanted);
  if (!root) return false;
  for (const [prefix, namespace] of Object.entries(namespacesAt(root))) {
    if (prefix !== 'xml') declareNamespace(root, prefix, namespace);
  }
  root.setAttributeNS(XML, 'xml:base', baseUriAt(root, uri.split(QUERY)[0] as string));
  if (root === outermost) return true;
  root.remove();
  tree.document.replaceChild(root, outermost);
  return true;
}

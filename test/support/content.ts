import { type Element, type Node, parseXmlFragment } from 'slimdom';

/**
 * A result without what only the serializers decide: the declaration, the form of empty tags, and how to escape. With
 * `isIndented`, white space around text does not count either.
 */
export function contentOf(result: string, isIndented = false): string {
  const write = (node: Node): string => {
    const value = isIndented ? node.nodeValue?.trim() : node.nodeValue;
    if (node.nodeType === 3 && value === '') return '';
    if (node.nodeType !== 1) return `${node.nodeName} ${JSON.stringify(value)}\n`;
    const { tagName, namespaceURI, attributes, childNodes } = node as Element;
    const values = attributes
      .filter(({ name }) => !name.startsWith('xmlns'))
      .map(({ name, value }) => `@${name} ${JSON.stringify(value)}\n`);
    return `<${tagName} ${namespaceURI ?? ''}\n${values.sort().join('')}${childNodes.map(write).join('')}</${tagName}\n`;
  };
  return parseXmlFragment(result.replace(/^<\?xml.*?\?>/, ''))
    .childNodes.map(write)
    .join('');
}

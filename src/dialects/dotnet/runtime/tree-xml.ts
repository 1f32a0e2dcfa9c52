import { childrenOf, type DomNode, isTextNode, NodeType } from '../process/shared-trees';

export const escapeXml = (text: string): string => text.replace(/[&<>"\t\n\r]/g, (c) => `&#${c.charCodeAt(0)};`);

/** The content of a document, as XML that parses back into the same nodes. */
export function treeXml(root: DomNode): string {
  let xml = '';
  const write = (node: DomNode): void => {
    const value = node.nodeValue ?? '';
    if (isTextNode(node)) {
      // .NET drops plain white space that is outside every element, but keeps it in a CDATA section.
      xml += node.parentNode === root && value.trim() === '' ? `<![CDATA[${value}]]>` : escapeXml(value);
    } else if (node.nodeType === NodeType.comment) xml += `<!--${value}-->`;
    else if (node.nodeType === NodeType.instruction) xml += `<?${node.nodeName} ${value}?>`;
    else {
      xml += `<${node.nodeName}`;
      for (const attribute of Array.from(node.attributes ?? [])) {
        if (attribute.name !== 'xmlns:xml') xml += ` ${attribute.name}="${escapeXml(attribute.value)}"`;
      }
      xml += node.firstChild ? '>' : '/>';
      for (const child of childrenOf(node)) write(child);
      if (node.firstChild) xml += `</${node.nodeName}>`;
    }
  };
  for (const child of childrenOf(root)) write(child);
  return xml;
}

import type { Tokens } from '../../inputs/tokens';

/** A tree of the build as XML. */
export interface TreeText {
  systemId?: string;
  text: string;
  /** The names of its elements, in document order. */
  names: string[];
  /** Whether it has one root element and no text beside that, and so can be parsed. */
  isDocument: boolean;
}

const escaped = (text: string, special: RegExp): string => text.replace(special, (c) => `&#${c.charCodeAt(0)};`);
const inText = (text: string): string =>
  escaped(text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll(']]>', ']]&gt;'), /[^\P{Cc}\t\n]|\u2028/gu);
const attribute = (name: string, value: string): string =>
  ` ${name}="${escaped(inText(value).replaceAll('"', '&quot;'), /[\t\n]/g)}"`;

/** Matches what only XML 1.1 can say: a control character, or a prefix that is undeclared. */
const NEEDS_XML_1_1 = /&#(?:[1-8]|1[124-9]|2\d|3[01]);| xmlns:[^=\s]+=""/;

/** Reads what engine/java/host/shared/TreeWriter.java writes. */
export function treeText(tree: Tokens): TreeText {
  const kind = tree.text();
  const systemId = tree.optional() || undefined;
  tree.counted(() => [tree.text(), tree.text(), tree.text()]);
  const pieces: string[] = [];
  const names: string[] = [];
  const open: string[] = [];
  let outermost = 0;
  let previous = '';
  for (let event = ''; tree.hasNext; previous = event) {
    event = tree.text();
    if (event === 'E') {
      const name = tree.text();
      if (open.length === 0) outermost++;
      names.push(name);
      open.push(name);
      pieces.push(startTag(name, tree), '>');
    } else if (event === '/') {
      const name = open.pop();
      if (previous === 'E') pieces[pieces.length - 1] = '/>';
      else pieces.push(`</${name}>`);
    } else if (event === 'T') {
      const text = tree.text();
      if (open.length > 0) pieces.push(inText(text));
      else if (text.trim()) outermost = Number.NaN;
    } else pieces.push(event === 'P' ? `<?${tree.text()} ${tree.text()}?>` : `<!--${tree.text()}-->`);
  }
  const text = pieces.join('');
  const declaration = NEEDS_XML_1_1.test(text) ? '<?xml version="1.1"?>' : '';
  return { systemId, text: declaration + text, names, isDocument: outermost === 1 && kind !== 'ATTRIBUTE' };
}

function startTag(name: string, tree: Tokens): string {
  // The element's namespace and system id follow its name.
  tree.text();
  tree.text();
  const namespaces = tree.counted(() => attribute(`xmlns:${tree.text()}`.replace(/:$/, ''), tree.text()));
  const attributes = tree.counted(() => {
    const [qname, , value] = [tree.text(), tree.text(), tree.text(), tree.text()];
    return attribute(qname, value);
  });
  return `<${name}${[...namespaces, ...attributes].join('')}`;
}

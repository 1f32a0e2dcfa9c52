// A forgiving scan of a stylesheet's text. Hovers need offsets, and must cope with a file that is being edited.

export interface MarkupSpan {
  start: number;
  end: number;
}

export interface MarkupAttribute extends MarkupSpan {
  name: string;
  /** The value as written between the quotes. The span covers only this value. */
  value: string;
}

export interface Tag extends MarkupSpan {
  kind: 'start' | 'empty' | 'end';
  /** The local name of an element of XSLT, or in a schema, of Schematron. It is absent for any other. */
  instruction: string | undefined;
  attributes: MarkupAttribute[];
}

const markup =
  /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<!ENTITY(?:[^>"']|"[^"]*"|'[^']*')*>|<(\/?)([^\s<>/!?"']+)((?:[^<>"']|"[^"]*"|'[^']*')*)>/gs;
const attribute = /([^\s="']+)\s*=\s*("[^"]*"|'[^']*')/g;
const xsltDeclaration = /xmlns(?::([^\s=]+))?\s*=\s*["']http:\/\/www\.w3\.org\/1999\/XSL\/Transform["']/;
const schematronDeclaration = /xmlns(?::([^\s=]+))?\s*=\s*["']http:\/\/purl\.oclc\.org\/dsdl\/schematron["']/;

export function* tagsOf(text: string): Generator<Tag> {
  const declared = xsltDeclaration.exec(text);
  const xsltPrefix = declared ? (declared[1] ?? '') : 'xsl';
  let prefixes: string[] | undefined;
  for (const match of text.matchAll(markup)) {
    const [whole, slash, name, rest = ''] = match;
    if (!name) continue;
    const colon = name.indexOf(':');
    const prefix = name.slice(0, Math.max(colon, 0));
    if (!prefixes) {
      const [isSchema, own = ''] = schematronDeclaration.exec(rest) ?? [];
      prefixes = isSchema && own === prefix ? [xsltPrefix, own] : [xsltPrefix];
    }
    yield {
      start: match.index,
      end: match.index + whole.length,
      kind: slash ? 'end' : rest.endsWith('/') ? 'empty' : 'start',
      instruction: prefixes.includes(prefix) ? name.slice(colon + 1) : undefined,
      attributes: attributesOf(rest, match.index + 1 + name.length),
    };
  }
}

function attributesOf(text: string, offset: number): MarkupAttribute[] {
  return [...text.matchAll(attribute)].map(({ 0: whole, 1: name = '', 2: quoted = '', index }) => {
    const end = offset + index + whole.length - 1;
    return { name, value: quoted.slice(1, -1), start: end - (quoted.length - 2), end };
  });
}

export function attributeOf(tag: Tag, name: string): string | undefined {
  const written = tag.attributes.find((each) => each.name === name)?.value;
  return written && unescapeXml(written).trim();
}

/** Whether the text is a stylesheet, full or simplified: its root element declares the XSLT namespace. */
export function isStylesheetText(text: string): boolean {
  const [root] = tagsOf(text);
  const tag = text.slice(root?.start, root?.end ?? 0);
  return xsltDeclaration.test(tag) && !/^<([^\s:]+:)?(schema|pattern|description)\s/.test(tag);
}

/** The `name` attribute of a variable or parameter declaration. */
export function declaredName(tag: Tag): MarkupAttribute | undefined {
  const declares = ['variable', 'param', 'let'].includes(tag.instruction ?? '');
  return declares ? tag.attributes.find(({ name }) => name === 'name') : undefined;
}

/** Attributes whose XPath has the instruction's own focus, unlike patterns, sort keys and grouping keys. */
const expressionAttributes = new Set(['select', 'test', 'value', 'xpath', 'context-item', 'with-params', 'key']);

/** Where a tag holds XPath: in expression attributes, and between the braces of value templates. */
export function expressionsOf(tag: Tag): MarkupSpan[] {
  if (tag.instruction === 'sort' || tag.instruction === 'merge-key') return [];
  return tag.attributes.flatMap((each) =>
    tag.instruction && expressionAttributes.has(each.name) ? [each] : bracedSpans(each.value, each.start),
  );
}

export function bracedSpans(template: string, offset: number): MarkupSpan[] {
  return [...template.matchAll(/\{\{|\{((?:[^{}'"]|'[^']*'|"[^"]*"|\{[^{}]*\})*)\}/g)]
    .filter((match) => match[1])
    .map((match) => ({ start: offset + match.index + 1, end: offset + match.index + match[0].length - 1 }));
}

const predefined: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

export function unescapeXml(text: string): string {
  return text.replace(/&(?:#x([\da-fA-F]{1,5})|#(\d{1,6})|(lt|gt|amp|quot|apos));/g, (_, hex, decimal, name) =>
    name ? (predefined[name] as string) : String.fromCodePoint(hex ? Number.parseInt(hex, 16) : Number(decimal)),
  );
}

const NAMESPACES = {
  exsl: 'http://exslt.org/common',
  str: 'http://exslt.org/strings',
  set: 'http://exslt.org/sets',
  math: 'http://exslt.org/math',
  date: 'http://exslt.org/dates-and-times',
  dyn: 'http://exslt.org/dynamic',
  func: 'http://exslt.org/functions',
  crypto: 'http://exslt.org/crypto',
  saxon: 'http://icl.com/saxon',
  f: 'urn:f',
  p: 'urn:p',
};

/** An XSLT 1.0 stylesheet with the prefixes of EXSLT, and `f` and `p`. Its body starts on line 2. */
export function exsltStylesheet(body: string): string {
  const declarations = Object.entries(NAMESPACES).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`);
  const prefixes = `extension-element-prefixes="func exsl" exclude-result-prefixes="${Object.keys(NAMESPACES).join(' ')}"`;
  return `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" ${declarations.join(' ')} ${prefixes}>
${body}
</xsl:stylesheet>`;
}

/** Instructions that write each expression's value on a line of its own. */
export const linesOf = (...expressions: string[]) =>
  expressions
    .map(
      (each) =>
        `<xsl:value-of select="${each.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;')}"/><xsl:text>&#10;</xsl:text>`,
    )
    .join('\n');

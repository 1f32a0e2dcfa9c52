import fc from 'fast-check';

// Stylesheets of nested instructions. Messages, errors and generated ids make the order of evaluation visible, and
// variables are often unused or shadowed. Each local name is also a global, so any reference is in scope.

const variable = fc.constantFrom('a', 'b', 'c');

const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    { weight: 6, arbitrary: variable.map((name) => `$${name}`) },
    { weight: 4, arbitrary: fc.constantFrom('1', "'s'", '()', '.', 'position()', 'last()', '1 to 3', '$doc//i') },
    { weight: 1, arbitrary: fc.constantFrom('1 idiv count($doc/none)', 'f:lazy()[. lt 3]', 'generate-id($doc/*)') },
    { weight: 3, arbitrary: fc.constantFrom('f:lazy()', 'head(f:lazy())', 'for-each(1 to 2, f:say#1)') },
    { weight: 2, arbitrary: tie('expression').map((inner) => `f:say((${inner}))`) },
    fc.tuple(variable, tie('expression')).map(([name, body]) => `for $${name} in 1 to 2 return (${body})`),
    fc
      .tuple(fc.constantFrom('false()', 'exists($doc/*)'), tie('expression'))
      .map(([test, body]) => `if (${test}) then (${body}) else 0`),
    tie('expression').map((inner) => `false() and exists((${inner}))`),
    tie('expression').map((inner) => `(${inner})[. instance of node()] ! generate-id()`),
  ),
}));

const element = (name: string, attributes: string, body = '') => `<xsl:${name} ${attributes}>${body}</xsl:${name}>`;

const leaf = fc.oneof(
  expression.map((select) => element('value-of', `select="${select}"`)),
  expression.map((select) => `t{${select}}`),
  expression.map((select) => element('message', `select="string-join((${select}) ! string())"`)),
  fc.tuple(variable, expression).map(([name, select]) => element('variable', `name="${name}" select="${select}"`)),
  fc.tuple(variable, expression).map(([name, select]) => element('variable', `name="${name}" select="${select}"`)),
);

/** Each kind of instruction that has content. */
function instructionsAround(content: fc.Arbitrary<string>): fc.Arbitrary<string>[] {
  const around = (make: (inner: string, select: string, name: string) => string) =>
    fc.tuple(content, expression, variable).map(([inner, select, name]) => make(inner, select, name));
  return [
    around((inner, select) => `<e a="{${select}}">${inner}</e>`),
    around((inner, _, name) => element('variable', `name="${name}"`, inner)),
    around((inner, select) => element('if', `test="exists((${select}))"`, inner)),
    around((inner, select) =>
      element('choose', '', element('when', `test="empty((${select}))"`) + element('otherwise', '', inner)),
    ),
    around((inner, select) => element('for-each', `select="${select}"`, inner)),
    around((inner, select) => element('for-each', `select="${select}"`, element('sort', 'select="string(.)"') + inner)),
    around((inner, select) => element('for-each-group', `select="${select}" group-adjacent="string(.)"`, inner)),
    around((inner, select, name) =>
      element('iterate', `select="${select}"`, `${element('param', `name="${name}" select="0"`)}${inner}<xsl:break/>`),
    ),
    around((inner, select) => element('try', '', inner + element('catch', `select="${select}"`))),
    around((inner) => element('where-populated', '', `<w>${inner}</w>`)),
    around((inner) => element('comment', '', `${inner}c`)),
    around((inner) =>
      element('analyze-string', 'select="\'a-b\'" regex="-"', element('non-matching-substring', '', inner)),
    ),
    around((inner, select) =>
      element(
        'call-template',
        'name="callee"',
        element('with-param', 'name="p"', inner) + element('with-param', `name="t" tunnel="yes" select="${select}"`),
      ),
    ),
    around((inner, select) =>
      element('apply-templates', `select="${select}" mode="m"`, element('with-param', 'name="t" tunnel="yes"', inner)),
    ),
  ];
}

const { body } = fc.letrec<{ body: string; instruction: string }>((tie) => ({
  body: fc.array(tie('instruction'), { minLength: 1, maxLength: 3 }).map((list) => list.join('\n')),
  instruction: fc.oneof(
    { maxDepth: 3, depthSize: 'medium' },
    { weight: 6, arbitrary: leaf },
    ...instructionsAround(tie('body')),
  ),
}));

/** Several bodies in one stylesheet, as compiling is what takes time. An error ends only its own body. */
const stylesheetOf = (
  bodies: string[],
) => `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f"
  xmlns:err="http://www.w3.org/2005/xqt-errors" expand-text="yes">
<xsl:variable name="doc" select="/"/>
<xsl:variable name="a" select="'A'"/>
<xsl:variable name="b" select="f:say('B')"/>
<xsl:variable name="c"><c>C</c></xsl:variable>
<xsl:template match="/">
${bodies.map((each) => `<xsl:try><r>${each}</r><xsl:catch>{$err:code}</xsl:catch></xsl:try>`).join('\n')}
</xsl:template>
<xsl:template name="callee" match="." mode="m">
  <xsl:param name="p" select="f:say('default')"/>
  <xsl:param name="t" tunnel="yes"/>
  <xsl:message>callee</xsl:message>{$t}</xsl:template>
<xsl:function name="f:say"><xsl:param name="x"/><xsl:message select="count($x)"/><xsl:sequence select="$x"/></xsl:function>
<xsl:function name="f:lazy">
  <xsl:for-each select="1 to 3"><xsl:message>lazy {.}</xsl:message><xsl:sequence select="."/></xsl:for-each>
</xsl:function>
</xsl:stylesheet>`;

/** Six bodies of nested instructions. */
export const generatedStylesheet = fc.array(body, { minLength: 6, maxLength: 6 }).map(stylesheetOf);

/** The text after the leaf keeps out content of only an unused variable, on which SaxonJS alone can fail. */
const eachKindOnce = fc.tuple(...instructionsAround(leaf.map((instruction) => `${instruction}z`)));

/** Each kind of instruction six times, around a single leaf. A compile's time grows with the size, and these are small. */
export const shortBodies = fc
  .array(eachKindOnce, { minLength: 6, maxLength: 6 })
  .map((rounds) => stylesheetOf(rounds.flat()));

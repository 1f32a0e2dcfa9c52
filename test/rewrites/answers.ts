import { expect } from 'vitest';
import { type Setup, stylesheet, transform } from '../support/dap-client';
import type { Files } from '../support/project';

const escaped = (text: string) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A stylesheet whose result is a JSON array: each expression's items joined by spaces, or its error code. */
export function answering(expressions: string[], declarations = ''): string {
  const attempts = expressions.map(
    (expression) => `<xsl:try select="string-join((${escaped(expression)}) ! string(), ' ')">
      <xsl:catch select="local-name-from-QName($Q{http://www.w3.org/2005/xqt-errors}code)"/></xsl:try>`,
  );
  return stylesheet(`${declarations}
    <xsl:template match="/" xmlns:exsl="http://exslt.org/common">
      <xsl:variable name="answers" as="xs:string*">${attempts.join('\n')}</xsl:variable>
      <xsl:value-of select="serialize(array { $answers }, map { 'method': 'json' })" disable-output-escaping="yes"/><!--@end-->
    </xsl:template>`);
}

/** Checks a table of expressions and their answers in one run. */
export async function expectAnswers(
  table: Record<string, string>,
  files: Files,
  { declarations = '', launch = {} }: { declarations?: string; launch?: Setup['launch'] } = {},
) {
  const expressions = Object.keys(table);
  const outcome = await transform(
    { 'in.xml': '<in/>', ...files, 'main.xsl': answering(expressions, declarations) },
    launch,
  );
  expect(outcome.stderr).toBe('');
  const answers = JSON.parse(outcome.result);
  expect(Object.fromEntries(expressions.map((expression, index) => [expression, answers[index]]))).toEqual(table);
  return outcome;
}

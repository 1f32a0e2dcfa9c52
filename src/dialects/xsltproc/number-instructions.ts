import type { Element } from 'slimdom';
import { createXslt, xsltName } from '../../stylesheet/dom';
import { asWritten, attributeXPath, codeOf, renamed, rewriteXPath } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import { stringLiteral } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import { branchesOf } from '../../xpath/pattern';
import { valueTemplateAsExpression } from '../../xpath/value-template';
import { compute, ours } from '../xpath1/generated-code';

/** Has the engine only count for `xsl:number`, and formats the numbers as libxslt does. */
export function rewriteNumberInstructions({ modules, places }: Stylesheet): void {
  for (const number of modules.flatMap(({ root }) => codeOf(root)).filter((each) => xsltName(each) === 'number')) {
    const format = valueTemplateAsExpression(number.getAttribute('format') ?? '', true);
    // An ill-formed value template stays for the engine to report.
    if (format === undefined) continue;
    // libxslt does not take these two for value templates.
    const grouping = ['grouping-separator', 'grouping-size'].map((name) =>
      stringLiteral(asWritten(number, name) ?? ''),
    );
    const formatted = (numbers: string): string => compute('formatLevels', numbers, `string(${format})`, ...grouping);
    const value = number.getAttribute('value');
    const [level, count, from] = ['level', 'count', 'from'].map((name) => number.getAttribute(name));
    const select = asWritten(number, 'value');
    for (const { name, namespaceURI } of [...number.attributes])
      if (namespaceURI === null) number.removeAttribute(name);
    const writer = renamed(number, createXslt(number, 'value-of', { select }), places);
    number.replaceWith(writer);
    if (value !== null) {
      for (const holder of attributeXPath(writer)) {
        rewriteXPath(holder, (node) => (holder.trees.includes(node) ? formatted(`number(${value})`) : undefined));
      }
    } else writer.append(...counting(writer, { level, count, from }, formatted));
  }
}

type Counted = Record<'level' | 'count' | 'from', string | null | undefined>;

function counting(parent: Element, { level, count, from }: Counted, formatted: (numbers: string) => string): Element[] {
  const isAny = level?.trim() === 'any';
  const levels = createXslt(parent, 'variable', { name: ours('levels') });
  const counted = isAny || !count || !from ? count : without(count, from);
  levels.append(createXslt(parent, 'number', { level, count: counted, from, format: '1.1' }));
  // Where level="any" counts nothing, libxslt writes 0.
  const numbers = isAny ? `(number($${ours('levels')})[. > 0], 0)[1]` : `string($${ours('levels')})`;
  return [levels, createXslt(parent, 'sequence', { select: formatted(numbers) })];
}

/** libxslt does not count the ancestor that matches `from`, and later XSLT does. */
function without(count: string, from: string): string {
  const branches = (pattern: string): string[] => {
    const tree = parseXPath(pattern);
    return tree ? branchesOf(tree).map(({ start, end }) => pattern.slice(start, end)) : [pattern];
  };
  const excluded = branches(from);
  return (
    branches(count)
      .filter((each) => !excluded.includes(each))
      .join(' | ') || '*[false()]'
  );
}

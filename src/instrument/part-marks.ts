import type { Attr, Element, Text } from 'slimdom';
import { isStatic, isText, xsltName } from '../stylesheet/dom';
import { codeOf, rewriteXPath, type XPathHolder, xpathIn } from '../stylesheet/expressions';
import type { Stylesheet } from '../stylesheet/model';
import { type Locator, locate } from '../stylesheet/xpath-places';
import type { ElementPlace } from '../xml';
import type { Expression } from '../xpath/ast';
import { TableBuilder } from './table-builder';
import { textPlace } from './text-place';

/** A part of an expression that gets a probe, as the user wrote it. */
export interface PartMark {
  /** Its place, without the file. `endColumn` is that of its last character. */
  place: Omit<ElementPlace, 'file'>;
  text: string;
  /** A `whole` expression only holds its parts, and a `branch` is one of the two of an `if`. */
  role?: 'whole' | 'branch';
}

const OPENING = '((:xslt-dap ';

/**
 * Puts the parts of each expression that a step can end at into parentheses, with a comment that holds a `PartMark`.
 * That happens before any rewrite, which would shift their offsets but keeps such a comment. `linesOf` gives the lines
 * of a file, where it can be read.
 */
export function markParts({ modules, places }: Stylesheet, linesOf: (file: string) => string[]): void {
  const builder = new TableBuilder(places, () => false);
  for (const element of modules.flatMap(({ root }) => codeOf(root))) {
    const tag = places.get(element);
    if (!tag || isStatic(element) || xsltName(element) === 'merge-source') continue;
    for (const holder of xpathIn(element).filter(({ syntax }) => syntax !== 'pattern')) {
      const placeAt = locatorFor(holder, element, linesOf(tag.file), builder);
      if (placeAt) mark(holder, placeAt);
    }
  }
}

export function hasMarks({ source }: XPathHolder): boolean {
  return source.includes(OPENING);
}

export function markOf(node: Expression, source: string): PartMark | undefined {
  if (node.kind !== 'parentheses' || !source.startsWith(OPENING, node.start)) return undefined;
  const encoded = source.slice(node.start + OPENING.length, source.indexOf(':)', node.start));
  return JSON.parse(Buffer.from(encoded, 'base64url').toString());
}

function locatorFor(
  { node, source }: XPathHolder,
  element: Element,
  lines: string[],
  builder: TableBuilder,
): Locator | undefined {
  const tag = builder.placeOf(element);
  if (!isText(node)) {
    const { name } = node as Attr;
    return locate(source, lines, tag, tag.endLine, (before) => /(\S+?)\s*=\s*["']$/.exec(before)?.[1] === name);
  }
  const first = source.indexOf('{');
  const braces = textPlace(node as Text, builder);
  const found = locate(source.slice(first, source.lastIndexOf('}') + 1), lines, braces, braces.endLine, () => true);
  return found && ((offset) => found(offset - first));
}

function mark(holder: XPathHolder, placeAt: Locator): void {
  const roles = new Map<Expression, PartMark['role']>();
  for (const tree of holder.trees) {
    const parts = partsIn(tree, (node) => placeAt(node.start).line);
    if (parts.size > 0) for (const [node, role] of parts.set(tree, 'whole')) roles.set(node, role);
  }
  rewriteXPath(holder, (node, _, text) => {
    if (!roles.has(node)) return undefined;
    const { line, column } = placeAt(node.start);
    const { line: endLine, column: endColumn } = placeAt(node.end - 1);
    const place = { line, column, endLine, endColumn, closeLine: endLine };
    const content: PartMark = { place, text: holder.source.slice(node.start, node.end), role: roles.get(node) };
    return `${OPENING}${Buffer.from(JSON.stringify(content)).toString('base64url')}:)${text})`;
  });
}

/** The parts that get a probe: those that run in a loop, a branch or a binding, and the first on each later line. */
function partsIn(tree: Expression, lineOf: (node: Expression) => number): Map<Expression, PartMark['role']> {
  const parts = new Map<Expression, PartMark['role']>();
  let markedLine = lineOf(tree);
  const visit = (node: Expression): void => {
    for (const [index, child] of node.children.entries()) {
      const startsLine = lineOf(child) > markedLine && child.start > node.start && !isConstant(child);
      if (startsLine || isStepTarget(node, index)) {
        parts.set(child, node.kind === 'if' && index > 0 ? 'branch' : undefined);
        markedLine = lineOf(child);
      }
      visit(child);
    }
  };
  visit(tree);
  return parts;
}

function isStepTarget(parent: Expression, index: number): boolean {
  if (parent.kind === 'filter') return index === 1 && !isConstant(parent.children[1] as Expression);
  if (parent.kind === 'binary') return parent.operator === '!' && index === 1;
  return parent.kind === 'if' || parent.kind === 'binding' || parent.kind === 'inlineFunction';
}

/** Engines and rewrites treat a literal argument or position specially, and there is nothing to see in one. */
function isConstant({ kind }: Expression): boolean {
  return kind === 'string' || kind === 'number' || kind === 'placeholder';
}

import type { Element } from 'slimdom';
import { hashOf } from '../cache/hash';
import { MARK_CODE } from '../engine/engine';
import { LEADING_PARTS } from '../instrument/instructions';
import { createXslt, elementsIn, xsltName } from '../stylesheet/dom';
import type { Stylesheet } from '../stylesheet/model';
import { escapeValueTemplate } from '../xpath/value-template';
import { Fingerprints } from './fingerprints';

/** A piece of code that a partial build can leave out: the body of a template or function, or a branch in one. */
export interface Block {
  /** The id survives edits for as long as the fingerprint of the block's declaration stays the same. */
  id: string;
  /** The index of the enclosing block; a declaration's body has none. Nested blocks directly follow their parent. */
  parent?: number;
  /** The number of elements in the block, without those of nested blocks. */
  size: number;
  /** The blocks that a declaration calls by name; empty for a branch. A call's `id` survives edits to both bodies. */
  calls: { callee: number; id: string }[];
}

export interface FoundBlock extends Block {
  element: Element;
}

const BRANCHES = ['if', 'when', 'otherwise', 'for-each'];

/**
 * Each mark slows the full check's compile, so a branch with fewer elements than this is no block of its own, unless it
 * calls or applies templates.
 */
const SMALLEST_BRANCH = 4;
const CALLS = ['apply-templates', 'call-template'];

/** Lists the stylesheet's blocks. It must be called before the probes are added. */
export function findBlocks(stylesheet: Stylesheet): FoundBlock[] {
  const fingerprints = new Fingerprints(stylesheet);
  const blocks: FoundBlock[] = [];
  const declared = new Map<Element, number>();
  for (const declaration of stylesheet.declarations) {
    const { element } = declaration;
    if (!['template', 'function'].includes(xsltName(element) ?? '') || declared.has(element)) continue;
    const first = blocks.length;
    const fingerprint = fingerprints.of(declaration);
    const add = (body: Element, parent?: number): void => {
      const index = blocks.length;
      const block: FoundBlock = { element: body, id: `${fingerprint}/${index - first}`, parent, size: 0, calls: [] };
      blocks.push(block);
      const visit = (inner: Element): void => {
        block.size += keepsItsBranches(inner) ? elementsIn(inner).length : 1;
        for (const child of keepsItsBranches(inner) ? [] : inner.children) {
          if (isBranch(child)) add(child, index);
          else visit(child);
        }
      };
      visit(body);
    };
    declared.set(element, first);
    add(element);
  }
  for (const [element, index] of declared) {
    (blocks[index] as Block).calls = fingerprints.calledBy(element).map((callee) => ({
      callee: declared.get(callee) as number,
      id: hashOf(headOf(element), headOf(callee)).slice(0, 10),
    }));
  }
  return blocks;
}

function headOf(declaration: Element): string {
  return ['name', 'match', 'mode'].map((name) => declaration.getAttribute(name)).join('\n');
}

function isBranch(element: Element): boolean {
  const elements = BRANCHES.includes(xsltName(element) ?? '') ? elementsIn(element) : [];
  return elements.length >= SMALLEST_BRANCH || elements.some((each) => CALLS.includes(xsltName(each) ?? ''));
}

/**
 * Whether the branches inside an element must stay with the enclosing block. In content with an `as` type, a stub would
 * change the type that the compiler infers. Parameter defaults and sort keys lie outside any block's body.
 */
function keepsItsBranches(element: Element): boolean {
  const kind = xsltName(element);
  return kind !== undefined && (element.hasAttribute('as') || LEADING_PARTS.has(kind));
}

/**
 * Inserts a mark: an instruction that tells the host that the run has reached this block. It is an `xsl:message`,
 * because that needs no expression, and so compiles several times faster than a call of the host.
 */
export function insertMark(body: Element, index: number, isBeforeParams = false): Element {
  const mark = createXslt(body, 'message', { 'error-code': escapeValueTemplate(MARK_CODE + index) });
  const leading = isBeforeParams
    ? undefined
    : body.children.findLast((child) => LEADING_PARTS.has(xsltName(child) ?? ''));
  return body.insertBefore(mark, leading ? leading.nextSibling : body.firstChild);
}

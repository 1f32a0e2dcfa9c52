import type { Element } from 'slimdom';
import { hashOf } from '../cache/hash';
import { MARK_CODE } from '../engine/engine';
import { LEADING_PARTS } from '../instrument/instructions';
import { createXslt, elementsIn, xsltName } from '../stylesheet/dom';
import type { Stylesheet } from '../stylesheet/model';
import { escapeValueTemplate } from '../xpath/value-template';
import { Fingerprints } from './fingerprints';

/** A body that a partial build can leave out: that of a template or function, or a branch in one. */
export interface Block {
  /** It stays the same for as long as the declaration's fingerprint does. */
  id: string;
  /** The block around it, by index; a declaration has none. Blocks inside follow their parent directly. */
  parent?: number;
  /** Its elements, less those of the blocks inside. */
  size: number;
  /** For a declaration, the blocks that it calls by name. The `id` of a call outlasts edits to both. */
  calls: { callee: number; id: string }[];
}

export interface FoundBlock extends Block {
  element: Element;
}

const BRANCHES = ['if', 'when', 'otherwise', 'for-each'];

/** A mark slows the full check's compile. It does not pay for a smaller branch, unless that leads to other code. */
const SMALLEST_BRANCH = 4;
const CALLS = ['apply-templates', 'call-template'];

/** Call it before the probes are added. */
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

/** A stub would change the type that the compiler finds for typed content. Defaults and sort keys are no block's body. */
function keepsItsBranches(element: Element): boolean {
  const kind = xsltName(element);
  return kind !== undefined && (element.hasAttribute('as') || LEADING_PARTS.has(kind));
}

/**
 * Inserts an instruction that tells the host that the run has reached this block. A message needs no expression, and so
 * compiles several times faster than a call of the host.
 */
export function insertMark(body: Element, index: number, isBeforeParams = false): Element {
  const mark = createXslt(body, 'message', { 'error-code': escapeValueTemplate(MARK_CODE + index) });
  const leading = isBeforeParams
    ? undefined
    : body.children.findLast((child) => LEADING_PARTS.has(xsltName(child) ?? ''));
  return body.insertBefore(mark, leading ? leading.nextSibling : body.firstChild);
}

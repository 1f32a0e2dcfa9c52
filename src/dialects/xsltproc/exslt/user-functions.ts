import type { Element } from 'slimdom';
import { GIVEN_FOCUS } from '../../../engine/runtime/vocabulary';
import { Problem } from '../../../problem';
import { inOuterFocus } from '../../../program/translate';
import {
  createXslt,
  elementsIn,
  expandedNameOf,
  hasContent,
  namespacesAt,
  xsltChildren,
  xsltName,
} from '../../../stylesheet/dom';
import { attributeXPath, renamed, rewriteXPath } from '../../../stylesheet/expressions';
import { replaceDeclarations, type Stylesheet } from '../../../stylesheet/model';
import { standardFunction } from '../../../xpath/names';
import { parseXPath } from '../../../xpath/parser';
import { EXSLT } from '../../namespaces';
import { ours, raiseIfReached } from '../../xpath1/generated-code';
import type { Operand } from '../../xpath1/operand';
import type { FunctionDefinition } from '../../xpath1/scope';

/** What a call must know of a `func:function`. */
export interface UserFunctionSignature {
  /** For each parameter, its default: a literal, or the end of the name of the function that computes it. */
  defaults: ({ literal: string } | { suffix: string })[];
  /** Whether it can end without a `func:result`. Results then come in an array, to tell no nodes from no result. */
  isBoxed: boolean;
}

/** In libxslt, the context node of a function is the current node of its caller. */
const FOCUS = '[current(), position(), last()]';

const isFunc = (element: Element, name: string): boolean =>
  element.namespaceURI === EXSLT.func && element.localName === name;

/** Turns each `func:function` into an `xsl:function`, whose first parameter is the caller's focus. */
export class UserFunctions {
  readonly signatures = new Map<string, UserFunctionSignature>();
  /** The elements of later XSLT that stand for those of EXSLT. */
  readonly made = new WeakSet<Element>();
  /** The loops that set the focus in the functions of the latest stylesheet, each with the results to box. */
  private bodies = new Map<Element, Element[]>();

  convert(stylesheet: Stylesheet): void {
    this.bodies = new Map();
    replaceDeclarations(stylesheet, (element) =>
      isFunc(element, 'function') ? this.declarationsFor(element, stylesheet) : undefined,
    );
  }

  /** Call this after the expressions are rewritten, as the calls in them then mention the focus too. */
  finish(): void {
    for (const [body, boxed] of this.bodies) {
      for (const child of body.children) takeGivenFocus(child);
      for (const element of elementsIn(body)) bindCurrent(element);
      for (const holder of boxed.flatMap(attributeXPath)) {
        rewriteXPath(holder, (node, _, text) => (holder.trees.includes(node) ? `[${text}]` : undefined));
      }
    }
  }

  definitionOf(name: string, written: string): FunctionDefinition | undefined {
    const signature = this.signatures.get(name);
    return (
      signature && {
        result: 'any',
        parameters: [],
        arity: [0, Infinity],
        write: (_, ...args) => call(written, args, signature),
      }
    );
  }

  private declarationsFor(original: Element, stylesheet: Stylesheet): Element[] {
    if (!/^Q\{.+\}/.test(expandedNameOf(original))) {
      const message = 'func:function needs a name with a declared prefix';
      throw new Problem(message, { code: 'XTSE0740', place: stylesheet.places.get(original) });
    }
    const params = xsltChildren(original, 'param');
    const helpers: Element[] = [];
    const defaults = params.map((param, index): UserFunctionSignature['defaults'][number] => {
      const select = param.getAttribute('select') ?? (hasContent(param) ? undefined : "''");
      if (select && ['string', 'number'].includes(parseXPath(select)?.kind ?? '')) return { literal: select };
      const suffix = `-default-of-${param.getAttribute('name')?.trim().replace(':', '-')}`;
      helpers.push(defaultAsFunction(original, params.slice(0, index), param, suffix, stylesheet));
      return { suffix };
    });
    for (const param of params) {
      param.removeAttribute('select');
      param.replaceChildren();
    }
    const isBoxed = !alwaysGivesResult(original);
    this.signatures.set(expandedNameOf(original), { defaults, isBoxed });
    for (const helper of helpers) {
      // A helper is in no tree yet, so its name is made from its function's.
      const suffix = helper.getAttribute('name')?.slice(original.getAttribute('name')?.trim().length);
      this.signatures.set(expandedNameOf(original) + suffix, { defaults: [], isBoxed: false });
    }
    return [original, ...helpers].map((each) =>
      this.asFunction(each, original, each === original && isBoxed, stylesheet),
    );
  }

  private asFunction(source: Element, original: Element, isBoxed: boolean, { places }: Stylesheet): Element {
    const root = original.parentElement as Element;
    const results = elementsIn(source)
      .filter((each) => isFunc(each, 'result'))
      .flatMap((result) => asSequence(result, root, places));
    const element = renamed(source, createXslt(root, 'function'), places);
    const params = xsltChildren(element, 'param');
    const body = createXslt(root, 'for-each', { select: `$${GIVEN_FOCUS}(1)` });
    body.append(...element.childNodes.filter((node) => !params.includes(node as Element)));
    element.append(createXslt(root, 'param', { name: GIVEN_FOCUS }), ...params, body);
    for (const each of [element, ...results.flatMap((result) => [result, result.parentElement as Element])])
      this.made.add(each);
    this.bodies.set(body, isBoxed ? results : []);
    return element;
  }
}

/** A `func:function` that computes a parameter's default from the parameters before it. It stands at that parameter. */
function defaultAsFunction(
  original: Element,
  earlier: Element[],
  param: Element,
  suffix: string,
  { places }: Stylesheet,
): Element {
  const helper = original.cloneNode(false);
  helper.setAttribute('name', `${original.getAttribute('name')?.trim()}${suffix}`);
  helper.append(...earlier.map((each) => createXslt(original, 'param', { name: each.getAttribute('name') })));
  const result = helper.appendChild(
    (param.ownerDocument as NonNullable<Element['ownerDocument']>).createElementNS(EXSLT.func, 'func:result'),
  );
  const select = param.getAttribute('select');
  if (select === null) result.append(...param.childNodes);
  else result.setAttribute('select', select);
  const place = places.get(param);
  if (place) places.set(helper, place);
  return helper;
}

/** Replaces a `func:result`, and returns the instruction that then gives the value. */
function asSequence(result: Element, root: Element, places: Stylesheet['places']): Element {
  for (const fallback of xsltChildren(result, 'fallback')) fallback.remove();
  const isTree = !result.hasAttribute('select') && hasContent(result);
  const sequence = renamed(result, createXslt(root, 'sequence'), places);
  result.replaceWith(sequence);
  if (!isTree) {
    sequence.setAttribute('select', sequence.getAttribute('select') ?? "''");
    sequence.replaceChildren();
    return sequence;
  }
  const tree = createXslt(root, 'variable', { name: ours('result') });
  tree.append(...sequence.childNodes);
  const value = createXslt(root, 'sequence', { select: `$${ours('result')}` });
  sequence.append(tree, value);
  return value;
}

function alwaysGivesResult(parent: Element): boolean {
  return parent.children.some((child) => {
    if (isFunc(child, 'result')) return true;
    return (
      xsltName(child) === 'choose' &&
      xsltChildren(child, 'otherwise').length > 0 &&
      child.children.every(alwaysGivesResult)
    );
  });
}

/** The loop that sets a function's context node has one round, so the position and size come from the caller's focus. */
function takeGivenFocus(element: Element): void {
  if (xsltName(element) === 'sort') return;
  for (const holder of attributeXPath(element).filter(({ syntax }) => syntax !== 'pattern')) {
    const outer = new Set(holder.trees.flatMap((tree) => [...inOuterFocus(tree)]));
    rewriteXPath(holder, (node) => {
      const name = node.kind === 'call' && outer.has(node) && standardFunction(node.name, namespacesAt(element));
      return name === 'position' || name === 'last' ? `$${GIVEN_FOCUS}(${name === 'last' ? 3 : 2})` : undefined;
    });
  }
  if (xsltName(element) !== 'for-each') for (const child of element.children) takeGivenFocus(child);
}

/** In a function, SaxonJS drops the instructions after a variable if one of them calls `current()`. */
function bindCurrent(element: Element): void {
  const current = `$${ours('current')}`;
  for (const holder of attributeXPath(element).filter(({ syntax }) => syntax !== 'pattern')) {
    rewriteXPath(holder, (node, _, text) => {
      const own =
        node.kind === 'call' && standardFunction(node.name, namespacesAt(element)) === 'current' ? current : text;
      return holder.trees.includes(node) && own.includes(current) ? `(let ${current} := . return ${own})` : own;
    });
  }
}

function call(name: string, args: Operand[], { defaults, isBoxed }: UserFunctionSignature): string {
  const texts = args.map(({ text }) => text);
  // An expression of the stylesheet is rewritten a second time when it is computed at a stop.
  if (texts[0]?.startsWith('[')) return `${name}(${texts.join(', ')})`;
  if (args.length > defaults.length)
    return raiseIfReached('XPST0017', `${name}() takes at most ${defaults.length} argument(s)`);
  const missing = defaults.slice(args.length);
  const callWith = (suffix: string, values: string[]): string => `${name}${suffix}(${[FOCUS, ...values].join(', ')})`;
  let text = callWith('', [...texts, ...missing.map((each) => ('literal' in each ? each.literal : ''))]);
  if (missing.some((each) => 'suffix' in each)) {
    const names = defaults.map((_, index) => `$${ours(`argument${index}`)}`);
    const values = defaults.map(
      (each, at) => texts[at] ?? ('literal' in each ? each.literal : callWith(each.suffix, names.slice(0, at))),
    );
    text = `(let ${names.map((each, at) => `${each} := ${values[at]}`).join(', ')} return ${callWith('', names)})`;
  }
  return isBoxed ? `((${text}, [''])[1]?1)` : text;
}

import type { Element, Node, Text } from 'slimdom';
import { dbg, START_PASS } from '../../engine/runtime/vocabulary';
import { modeName } from '../../instrument/calls';
import { HOLDS_A_VALUE, LEADING_PARTS, runsItsFallback, valueBuiltIn } from '../../instrument/instructions';
import { isTagged, probeIn } from '../../instrument/tagged';
import type { Place } from '../../problem';
import type { StylesheetDraft } from '../../program/stylesheet-draft';
import { createXslt, elementsIn, hasContent, isStatic, versionAt, xsltChildren, xsltName } from '../../stylesheet/dom';
import {
  asWritten,
  attributeXPath,
  holderAsWritten,
  rewriteXPath,
  textXPath,
  type XPathHolder,
  xpathIn,
} from '../../stylesheet/expressions';
import type { Module, Stylesheet } from '../../stylesheet/model';
import { overridesIn } from '../../stylesheet/packages';
import { stringLiteral } from '../../xpath/ast';
import {
  APPLIES_RULES,
  elementRole,
  fixed,
  isExslDocument,
  joiningOf,
  LOOPS,
  makesNodes,
  OPAQUE,
  WRITES_ITS_SELECT,
} from './roles';
import type { Joining, Tap, TapRole } from './taps';

/** Where an instruction stands: the nearest probe before it, and that probe's layer, which is in scope there. */
interface Where {
  probe?: number;
  layer: string;
  /** Whether the code here makes no node and writes nothing, so that it needs no taps for writes. */
  isQuiet: boolean;
}

const OUTSIDE: Where = { layer: '()', isQuiet: false };
const VALUE = dbg('content');
/**
 * XPath that notes an event. It always takes a layer, as Saxon would move a call with only constant arguments out of
 * its loop.
 */
const note = (tap: number, layer: string, items = '()'): string => `${dbg('note')}(${tap},${layer},${items})`;
const noted = (tap: number, layer: string, items: string): string => `${dbg('noted')}(${tap},${layer},(${items}))`;

/**
 * Adds taps to an instrumented stylesheet, which note what each instruction writes. No value that
 * the stylesheet computes is changed.
 */
export class Marker {
  private readonly stylesheet: Stylesheet;

  /** The marker adds to `taps`, a list that all programs of a side run share. */
  constructor(
    private readonly build: StylesheetDraft,
    private readonly literalTexts: { has(element: Element): boolean },
    private readonly taps: Tap[],
  ) {
    this.stylesheet = build.stylesheet;
  }

  /** Gives an expression for the tap of the built-in rules, which depends on the mode that the run started in. */
  builtInTap({ root, package: number = 0 }: Module): string {
    const { modes = {} } = this.build.table.packages[number] ?? {};
    const place = this.placeOf(root);
    const tapFor = (initialMode: string): number =>
      this.taps.push({
        role: 'built-in',
        label: 'the built-in rule',
        place,
        modes,
        initialMode,
        table: this.build.table,
      }) - 1;
    const named = Object.keys(modes).map((mode) => `${stringLiteral(mode)}:${tapFor(mode)}`);
    const given = `$${dbg('invocation')}?initialMode`;
    return `(${given}!(map{${named}}(.),${tapFor('#undeclared')})[1],${tapFor(this.build.table.defaultMode ?? '#unnamed')})[1]`;
  }

  markAll(): void {
    const modes = this.build.table.packages.flatMap((each) => Object.values(each.modes));
    const copiesShallowly = modes.some((mode) => mode['on-no-match'] === 'shallow-copy');
    for (const element of this.stylesheet.modules.flatMap(({ root }) =>
      root.children.flatMap((each) => (xsltName(each) === 'use-package' ? overridesIn(each) : each)),
    )) {
      if (!xsltName(element) || isTagged(element)) continue;
      this.mark(element, OUTSIDE);
      if (xsltName(element) !== 'template' || !element.hasAttribute('match')) continue;
      const item = element.hasAttribute('name') ? `$${dbg('focus')}[1]` : '.';
      this.taker(element, { role: 'rule', endsCopies: copiesShallowly }, item);
    }
  }

  /** Adds a tap around `call`, which starts the transformation from a template as the engine would from outside. */
  markStart(call: Element, mode: string): void {
    this.around(call, this.add(call, OUTSIDE, { role: 'apply', mode }), '()');
  }

  /** Notes the item that a rule or a round of a loop has taken, just after the first probe of its body. */
  private taker(element: Element, role: TapRole, item: string): void {
    const first = element.children.find(probeIn);
    const probe = first && probeIn(first);
    if (first && probe) this.after(first, note(this.add(element, { ...OUTSIDE, ...probe }, role), probe.layer, item));
  }

  private content(parent: Element, outer: Where): void {
    let where = outer;
    for (const child of parent.children) {
      const probe = probeIn(child);
      if (probe) where = { ...where, ...probe };
      else if (!isTagged(child)) this.mark(child, where);
    }
  }

  private mark(element: Element, where: Where): void {
    const name = xsltName(element);
    this.passes(element, where);
    if (runsItsFallback(element)) {
      for (const fallback of xsltChildren(element, 'fallback')) this.content(fallback, where);
    } else if (name === 'text') this.text(element, where);
    else if (HOLDS_A_VALUE.has(name ?? '')) this.holder(element, where);
    else if (!this.joiner(element, where)) {
      this.content(element, where);
      if (name === 'try') this.attempt(element, where);
      if (!where.isQuiet) this.writer(element, where);
    }
    if (OPAQUE.has(name ?? '')) {
      const tap = this.add(element, where, { role: 'items' });
      this.catchInVariable([element], element.parentElement as Element, tap, where.layer, 'item()*');
    }
  }

  private passes(element: Element, where: Where): void {
    for (const holder of xpathIn(element).filter(({ source }) => source.includes(START_PASS))) {
      rewriteXPath(holder, (node, _, text) => {
        const [argument] = node.kind === 'call' ? node.children : [];
        if (argument?.kind !== 'call' || argument.name !== START_PASS) return undefined;
        const tap = this.add(element, where, { role: 'pass' });
        return `${dbg('passed')}(${tap},(${note(-tap, where.layer)},${text}))`;
      });
    }
  }

  private writer(element: Element, where: Where): void {
    const name = xsltName(element);
    const hasSelect = element.hasAttribute('select');
    if (name === undefined || name === 'element') {
      this.before(element, note(this.add(element, where, elementRole(element)), where.layer));
      if (name) this.computedName(element, where, 'name');
      for (const holder of name ? [] : attributeXPath(element)) {
        this.template(holder, element, where, { kind: 'attribute', name: holder.node.nodeName });
      }
      this.after(element, note(this.add(element, where, { role: 'end' }), where.layer));
    } else if (name === 'copy') {
      if (hasSelect) this.select(element, where, { role: 'shallow' });
      else this.before(element, note(this.add(element, where, { role: 'shallow' }), where.layer, '.'));
      this.after(element, note(this.add(element, where, { role: 'end' }), where.layer));
    } else if (WRITES_ITS_SELECT.has(name) && hasSelect) this.select(element, where, { role: 'items' });
    else if (APPLIES_RULES.has(name)) {
      const mode =
        name === 'apply-templates' ? modeName(element.getAttribute('mode') ?? '#default', element) : '#current';
      this.around(element, this.add(element, where, { role: 'apply', mode }), where.layer);
    } else if (LOOPS.has(name) && this.stylesheet.places.has(element) && xsltName(element.parentElement) !== 'fork') {
      this.around(element, this.add(element, where, { role: 'loop' }), where.layer);
      this.taker(element, { role: 'round' }, '.');
    } else if (name === 'on-completion') {
      // What this writes is not for the item of the last round.
      this.taker(element, { role: 'round' }, '()');
    } else if (name === 'result-document' && this.build.isPass) {
      // The result documents of a pass go to its caller, and not to files.
      this.around(
        element,
        this.add(element, where, { role: 'value', name: 'a result document of a pass' }),
        where.layer,
      );
    } else if (name === 'result-document' && element.getAttribute('href')) {
      const href = fixed(element.getAttribute('href') as string);
      this.around(element, this.add(element, where, { role: 'document', href }), where.layer);
      this.computedName(element, where, 'href');
    }
  }

  private computedName(element: Element, where: Where, attribute: string): void {
    const holder = attributeXPath(element).find(({ node }) => node.nodeName === attribute);
    if (holder) this.template(holder, element, where, { kind: 'name' });
  }

  private text(element: Element, where: Where): void {
    const template = element.firstChild ? textXPath(element.firstChild as Text) : undefined;
    const text = template ? fixed(template.source) : (element.textContent ?? '');
    if (text === undefined) this.template(template as XPathHolder, element, where, { kind: 'text' });
    else this.before(element, note(this.add(element, where, { role: 'text', text }), where.layer));
  }

  private template(holder: XPathHolder, element: Element, where: Where, joining: Joining): void {
    const { node, source, trees } = holder;
    const written = holderAsWritten(holder);
    const takesFirst = joining.kind !== 'text' && versionAt(element) < 2;
    let text = '';
    let offset = 0;
    for (const [index, { start, end }] of trees.entries()) {
      const from = index === 0 ? 0 : source.indexOf('}', offset) + 1;
      const before = fixed(source.slice(from, source.lastIndexOf('{', start)));
      const after = index === trees.length - 1 ? fixed(source.slice(source.indexOf('}', end) + 1)) : '';
      const role = {
        role: 'string',
        ...joining,
        separator: ' ',
        takesFirst,
        before,
        after,
        continues: index > 0,
      } as const;
      const tap = this.add(
        element,
        where,
        role,
        written.source.slice(written.trees[index]?.start, written.trees[index]?.end),
      );
      text += source.slice(offset, start) + noted(tap, where.layer, source.slice(start, end));
      offset = end;
    }
    node.nodeValue = text + source.slice(offset);
  }

  private joiner(element: Element, where: Where): boolean {
    const joining = joiningOf(element);
    if (!joining) return false;
    const role = { role: 'string', ...joining } as const;
    this.computedName(element, where, 'name');
    if (element.hasAttribute('select')) this.select(element, where, role);
    else {
      this.content(element, { ...where, isQuiet: false });
      this.capture(element, this.add(element, where, role), where.layer, 'item()*');
    }
    return true;
  }

  private holder(element: Element, where: Where): void {
    const isBinding = ['variable', 'param', 'with-param'].includes(element.localName);
    const makesTree = isBinding && !element.hasAttribute('as') && hasContent(element) && !isStatic(element);
    const isQuiet = !makesTree && !makesNodes(element);
    this.content(element, { ...where, isQuiet });
    if (isQuiet) return;
    this.capture(
      element,
      this.add(
        element,
        where,
        isExslDocument(element) ? { role: 'document' } : { role: 'value', name: valueBuiltIn(element) as string },
      ),
      where.layer,
      makesTree ? undefined : 'item()*',
    );
    if (makesTree) element.setAttribute('as', 'item()*');
  }

  /** Taps an `xsl:try` and its catches, unless it ends a round of `xsl:iterate`: nothing may follow it then. */
  private attempt(element: Element, where: Where): void {
    const endsRound = (each: Element): boolean => ['break', 'next-iteration'].includes(xsltName(each) ?? '');
    if (elementsIn(element).some(endsRound)) return;
    const tap = this.add(element, where, { role: 'try' });
    this.around(element, tap, where.layer);
    for (const handler of xsltChildren(element, 'catch')) {
      const caught = note(this.add(handler, where, { role: 'catch', of: tap }), where.layer);
      const select = handler.getAttribute('select');
      if (select === null) handler.prepend(createXslt(handler, 'sequence', { select: caught }));
      else handler.setAttribute('select', `${caught},(${select})`);
    }
  }

  private select(element: Element, where: Where, role: TapRole): void {
    const tap = this.add(element, where, role, asWritten(element, 'select') ?? undefined);
    element.setAttribute('select', noted(tap, where.layer, element.getAttribute('select') ?? ''));
  }

  /** Notes the start of an element's content, and then the items that it gave. */
  private capture(parent: Element, tap: number, layer: string, type: string | undefined): void {
    const nodes = parent.childNodes;
    const content = nodes.slice(nodes.findLastIndex((node) => LEADING_PARTS.has(xsltName(node) ?? '')) + 1);
    this.before(this.catchInVariable(content, parent, tap, layer, type), note(-tap, layer));
  }

  private catchInVariable(
    nodes: Node[],
    parent: Element,
    tap: number,
    layer: string,
    type: string | undefined,
  ): Element {
    const variable = parent.insertBefore(createXslt(parent, 'variable', { name: VALUE, as: type }), nodes[0] ?? null);
    variable.append(...nodes);
    variable.after(createXslt(parent, 'sequence', { select: noted(tap, layer, `$${VALUE}`) }));
    return variable;
  }

  private around(element: Element, tap: number, layer: string): void {
    this.before(element, note(-tap, layer));
    this.after(element, note(tap, layer));
  }

  private after(element: Element, select: string): void {
    element.after(createXslt(element.parentElement as Element, 'sequence', { select }));
  }

  private before(element: Element, select: string): void {
    element.before(createXslt(element.parentElement as Element, 'sequence', { select }));
  }

  private add(element: Element, { probe }: Where, role: TapRole, xpath?: string): number {
    const written = this.writtenAround(element);
    const name = xsltName(written);
    const label = this.literalTexts.has(written) ? 'text' : name ? `xsl:${name}` : `<${written.nodeName}>`;
    return this.taps.push({ ...role, label, place: this.placeOf(element), probe, table: this.build.table, xpath }) - 1;
  }

  private placeOf(element: Element): Place {
    return this.stylesheet.places.get(this.writtenAround(element)) as Place;
  }

  /** An element that a rewrite or the instrumenter has added goes by the user's own that it stands in. */
  private writtenAround(element: Element): Element {
    return this.stylesheet.places.has(element) ? element : this.writtenAround(element.parentElement as Element);
  }
}

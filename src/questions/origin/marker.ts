import type { Element, Node, Text } from 'slimdom';
import { dbg } from '../../engine/runtime/vocabulary';
import { modeName } from '../../instrument/calls';
import { LEADING_PARTS, runsItsFallback } from '../../instrument/instructions';
import { isTagged, probeIn } from '../../instrument/tagged';
import type { Place } from '../../problem';
import { createXslt, elementsIn, hasContent, isStatic, versionAt, xsltChildren, xsltName } from '../../stylesheet/dom';
import { attributeXPath, textXPath, type XPathHolder } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import {
  APPLIES_RULES,
  elementRole,
  fixed,
  HOLDS_A_VALUE,
  isExslDocument,
  joiningOf,
  makesNodes,
  OPAQUE,
  WRITES_ITS_SELECT,
} from './roles';
import type { Joining, Role, Tap } from './taps';

/** The nearest probe before a spot, whose layer is in scope there. */
interface Where {
  probe?: number;
  layer: string;
  /** Nothing here makes a node, and nothing is written. */
  isQuiet: boolean;
}

const VALUE = dbg('content');
const note = (tap: number, layer = '()', items = '()'): string => `${dbg('note')}(${tap},${layer},${items})`;
const noted = (tap: number, layer: string, items: string): string => `${dbg('noted')}(${tap},${layer},(${items}))`;

/** Replaces the probes of an instrumented stylesheet with notes of what each instruction writes. No value changes. */
export class Marker {
  readonly taps: Tap[];

  constructor(
    private readonly stylesheet: Stylesheet,
    private readonly literalTexts: Set<Element>,
  ) {
    this.taps = [{ role: 'built-in', label: 'the built-in rule', place: this.placeOf(stylesheet.modules[0].root) }];
  }

  markAll(): void {
    for (const element of this.stylesheet.modules.flatMap(({ root }) => root.children)) {
      if (xsltName(element) && !isTagged(element)) this.mark(element, { layer: '()', isQuiet: false });
    }
  }

  /** Starts the transformation from a template, as the engine would from outside. */
  markStart(call: Element, mode: string): void {
    this.around(call, this.add(call, { layer: '()', isQuiet: false }, { role: 'apply', mode }), '()');
  }

  private content(parent: Element, outer: Where): void {
    let where = outer;
    for (const child of parent.children) {
      const probe = probeIn(child);
      if (probe) {
        where = { ...where, ...probe };
        child.remove();
      } else if (!isTagged(child)) this.mark(child, where);
    }
  }

  private mark(element: Element, where: Where): void {
    const name = xsltName(element);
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

  private writer(element: Element, where: Where): void {
    const name = xsltName(element);
    const hasSelect = element.hasAttribute('select');
    if (name === undefined || name === 'element') {
      this.before(element, note(this.add(element, where, elementRole(element)), where.layer));
      for (const holder of name ? [] : attributeXPath(element)) {
        this.template(holder, element, where, { kind: 'attribute', name: holder.node.nodeName.replace(/^.*:/, '') });
      }
    } else if (name === 'copy') {
      if (hasSelect) this.select(element, where, { role: 'shallow' });
      else this.before(element, note(this.add(element, where, { role: 'shallow' }), where.layer, '.'));
    } else if (WRITES_ITS_SELECT.has(name) && hasSelect) this.select(element, where, { role: 'items' });
    else if (APPLIES_RULES.has(name)) {
      const mode =
        name === 'apply-templates' ? modeName(element.getAttribute('mode') ?? '#default', element) : '#current';
      this.around(element, this.add(element, where, { role: 'apply', mode }), where.layer);
    } else if (name === 'result-document' && element.getAttribute('href')) {
      this.around(element, this.add(element, where, { role: 'document' }), '()');
    }
  }

  private text(element: Element, where: Where): void {
    const template = element.firstChild ? textXPath(element.firstChild as Text) : undefined;
    const text = template ? fixed(template.source) : (element.textContent ?? '');
    if (text === undefined) this.template(template as XPathHolder, element, where, { kind: 'text' });
    else this.before(element, note(this.add(element, where, { role: 'text', text }), where.layer));
  }

  private template({ node, source, trees }: XPathHolder, element: Element, where: Where, joining: Joining): void {
    const takesFirst = joining.kind === 'attribute' && versionAt(element) < 2;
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
      text +=
        source.slice(offset, start) + noted(this.add(element, where, role), where.layer, source.slice(start, end));
      offset = end;
    }
    node.nodeValue = text + source.slice(offset);
  }

  private joiner(element: Element, where: Where): boolean {
    const joining = joiningOf(element);
    if (!joining) return false;
    const role = { role: 'string', ...joining } as const;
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
      this.add(element, where, { role: isExslDocument(element) ? 'document' : 'value' }),
      '()',
      makesTree ? undefined : 'item()*',
    );
    if (makesTree) element.setAttribute('as', 'item()*');
  }

  /** Nothing may follow an `xsl:try` that ends a round of `xsl:iterate`. */
  private attempt(element: Element, where: Where): void {
    const endsRound = (each: Element): boolean => ['break', 'next-iteration'].includes(xsltName(each) ?? '');
    if (elementsIn(element).some(endsRound)) return;
    const tap = this.add(element, where, { role: 'try' });
    this.around(element, tap, '()');
    for (const handler of xsltChildren(element, 'catch')) {
      const caught = note(this.add(handler, where, { role: 'catch', of: tap }));
      const select = handler.getAttribute('select');
      if (select === null) handler.prepend(createXslt(handler, 'sequence', { select: caught }));
      else handler.setAttribute('select', `${caught},(${select})`);
    }
  }

  private select(element: Element, where: Where, role: Role): void {
    element.setAttribute(
      'select',
      noted(this.add(element, where, role), where.layer, element.getAttribute('select') ?? ''),
    );
  }

  /** Notes the start of an element's content, and then the items that it gave. */
  private capture(parent: Element, tap: number, layer: string, type: string | undefined): void {
    const nodes = parent.childNodes;
    const content = nodes.slice(nodes.findLastIndex((node) => LEADING_PARTS.has(xsltName(node) ?? '')) + 1);
    this.before(this.catchInVariable(content, parent, tap, layer, type), note(-tap));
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
    element.after(createXslt(element.parentElement as Element, 'sequence', { select: note(tap) }));
  }

  private before(element: Element, select: string): void {
    element.before(createXslt(element.parentElement as Element, 'sequence', { select }));
  }

  private add(element: Element, { probe }: Where, role: Role): number {
    const name = xsltName(element);
    const label = this.literalTexts.has(element) ? 'text' : name ? `xsl:${name}` : `<${element.nodeName}>`;
    return this.taps.push({ ...role, label, place: this.placeOf(element), probe }) - 1;
  }

  private placeOf(element: Element): Place {
    return this.stylesheet.places.get(element) ?? this.placeOf(element.parentElement as Element);
  }
}

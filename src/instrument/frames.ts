import type { Element } from 'slimdom';
import { DETACHED_STRAND, MAIN_STRAND } from '../engine/runtime/depth';
import { CALLER, dbg, GIVEN_FOCUS, noCaller } from '../engine/runtime/vocabulary';
import { createXslt, hasContent, isStatic, versionAt, xsltChildren, xsltName } from '../stylesheet/dom';
import { attributeXPath } from '../stylesheet/expressions';
import type { Bodies } from './bodies';
import type { Functions } from './functions';
import { Layer } from './layers';
import type { Declaration, Focus } from './probe-table';
import { takesFocus } from './signatures';
import type { InsertionPoint, TableBuilder } from './table-builder';
import { createTagged } from './tagged';

type FocusOf = (layer: Layer) => Focus;

const FOCUS = dbg('focus');

/** Instruments each kind of declaration, so that it starts a stack frame when it runs. */
export class Frames {
  constructor(
    private readonly builder: TableBuilder,
    private readonly functions: Functions,
    private readonly bodies: Bodies,
    private readonly isPass: boolean,
  ) {}

  instrument(element: Element, declaration: Declaration, point: InsertionPoint): void {
    if (element.getAttribute('visibility')?.trim() === 'abstract') return;
    if (declaration.kind === 'template') this.template(element, declaration, point);
    else if (declaration.kind === 'function') this.function(element, declaration, point);
    else if (declaration.kind === 'attribute-set') this.attributeSet(element, declaration, point);
    else if (declaration.kind === 'accumulator') this.accumulator(element, declaration, point);
    else if (declaration.kind === 'key') this.key(element, declaration, point);
    else this.global(element, declaration, point);
  }

  private template(element: Element, declaration: Declaration, point: InsertionPoint): void {
    const params = xsltChildren(element, 'param');
    const contextItem = xsltChildren(element, 'context-item')[0];
    const first = contextItem ? contextItem.nextSibling : element.firstChild;
    const add = (param: Element): Element => element.insertBefore(param, first);
    add(createTagged(element, 'param', { name: CALLER, tunnel: 'yes', select: this.noCaller(MAIN_STRAND) }));

    let focus: FocusOf = (layer) => ownFocus(layer, '.', 'position()', 'rule');
    if (contextItem?.getAttribute('use')?.trim() === 'absent') focus = () => ({ kind: 'absent' });
    else if (!declaration.rule) focus = () => ({ kind: 'caller' });
    else if (declaration.name) {
      const param = add(this.focusIfAny(element, 'param'));
      // An override must have the same parameters as its original, except for tunnel parameters.
      if (this.builder.package !== undefined) param.setAttribute('tunnel', 'yes');
      focus = (layer) => ownFocus(layer, `$${FOCUS}[1]`, `$${FOCUS}[2]`, 'rule');
    }
    this.withParams(element, params, declaration, point, `$${CALLER}`, focus);
  }

  private function(element: Element, declaration: Declaration, point: InsertionPoint): void {
    const params = xsltChildren(element, 'param');
    const caller = this.functions.split(element)
      ? `$${CALLER}`
      : (this.functions.recordFromHost(element) ?? this.ownStrand(declaration));
    this.withParams(
      element,
      params,
      declaration,
      point,
      caller,
      takesFocus(element) ? givenFocus : () => ({ kind: 'absent' }),
    );
  }

  private withParams(
    element: Element,
    params: Element[],
    declaration: Declaration,
    outer: InsertionPoint,
    caller: string,
    focus: FocusOf,
  ): void {
    const frameWith = (bound: Element[]): InsertionPoint => {
      const layer = new Layer(this.builder);
      layer.focus(focus(layer));
      for (const param of bound) layer.variable(param);
      return layer.startFrame(outer, caller);
    };
    const point = frameWith(params);
    const entry = this.builder.addProbe('entry', element, point);
    const probe = this.builder.probe(entry);
    declaration.entry = entry;
    if (params.length > 0) probe.binds = point.locals.filter((name) => name !== GIVEN_FOCUS);
    params.forEach((param, index) => {
      probe.parts.push(this.builder.placeOf(param));
      if (declaration.kind === 'function' || !(hasContent(param) || param.hasAttribute('select'))) return;
      // A default is computed before the entry, with only the earlier parameters bound.
      const early = frameWith(params.slice(0, index));
      this.bodies.part(param, this.builder.addCallSite(param, early), early);
    });
    this.bodies.content(element, { ...point, parent: entry }, entry);
  }

  private global(element: Element, declaration: Declaration, outer: InsertionPoint): void {
    // A global with no content and no `select` is a constant, and a probe as its content would turn it into a tree.
    if (isStatic(element) || !(hasContent(element) || element.hasAttribute('select'))) return;
    const point = new Layer(this.builder).focus({ kind: 'global' }).startFrame(outer, this.ownStrand(declaration));
    this.enter(element, declaration, point);
  }

  private key(element: Element, declaration: Declaration, outer: InsertionPoint): void {
    if (!hasContent(element) || element.hasAttribute('use')) return;
    this.enter(element, declaration, this.nodeLayer().startFrame(outer, this.ownStrand(declaration)));
  }

  private accumulator(element: Element, declaration: Declaration, outer: InsertionPoint): void {
    const caller = this.ownStrand(declaration);
    for (const rule of xsltChildren(element, 'accumulator-rule')) {
      const layer = this.nodeLayer();
      const value = { kind: 'slot', slot: layer.slot('$value') } as const;
      layer.bind({ name: 'Q{}value', label: 'value', place: this.builder.placeOf(rule), value });
      this.enter(rule, declaration, layer.startFrame(outer, caller));
    }
  }

  private attributeSet(element: Element, declaration: Declaration, outer: InsertionPoint): void {
    declaration.strand = DETACHED_STRAND;
    for (const attribute of xsltChildren(element, 'attribute')) {
      const layer = new Layer(this.builder);
      layer.focus(ownFocus(layer, `$${FOCUS}[1]`, `$${FOCUS}[2]`, 'unknown'));
      const point = layer.startFrame(outer, this.noCaller(DETACHED_STRAND));
      // In a 1.0 module, engines differ on whether `select` means the same as content.
      if (attribute.hasAttribute('select') && (hasContent(attribute) || versionAt(attribute) < 2)) continue;
      const id = this.builder.addProbe('instruction', attribute, point);
      declaration.entry ??= id;
      moveSelectIntoContent(attribute);
      this.bodies.content(attribute, { ...point, parent: id }, id);
      attribute.prepend(this.focusIfAny(attribute, 'variable'));
    }
  }

  private enter(element: Element, declaration: Declaration, point: InsertionPoint): void {
    const entry = this.builder.addProbe('entry', element, point, attributeXPath(element));
    declaration.entry ??= entry;
    this.bodies.inside(element, entry, point);
  }

  private nodeLayer(): Layer {
    const layer = new Layer(this.builder);
    return layer.focus({ kind: 'own', item: layer.slot('.'), size: { kind: 'one' } });
  }

  private ownStrand(declaration: Declaration): string {
    declaration.strand = this.builder.addStrand();
    return this.noCaller(declaration.strand);
  }

  noCaller(strand: number): string {
    return this.isPass ? `${dbg('no-caller')}(${strand})` : noCaller(strand);
  }

  /** Creates a binding of the context item and position, for code that may have no focus, where `.` is an error. */
  private focusIfAny(parent: Element, kind: 'param' | 'variable'): Element {
    const binding = createTagged(parent, kind, { name: FOCUS, as: 'item()*' });
    binding.append(createTagged(parent, 'call-template', { name: FOCUS }));
    return binding;
  }
}

function ownFocus(layer: Layer, item: string, position: string, size: 'rule' | 'unknown'): Focus {
  return { kind: 'own', item: layer.slot(item), position: layer.slot(position), size: { kind: size } };
}

function givenFocus(layer: Layer): Focus {
  const [item, position, size] = [1, 2, 3].map((member) => layer.slot(`$${GIVEN_FOCUS}(${member})`)) as [
    number,
    number,
    number,
  ];
  return { kind: 'own', item, position, size: { kind: 'slot', slot: size } };
}

function moveSelectIntoContent(attribute: Element): void {
  const select = attribute.getAttribute('select');
  if (select === null || xsltName(attribute) !== 'attribute') return;
  attribute.removeAttribute('select');
  if (!attribute.hasAttribute('separator')) attribute.setAttribute('separator', ' ');
  attribute.replaceChildren(createXslt(attribute, 'sequence', { select }));
}

import type { Element, Node, Text } from 'slimdom';
import { dbg } from '../engine/runtime/vocabulary';
import { expandedNameOf, hasContent, isElement, isText, xsltChildren, xsltName } from '../stylesheet/dom';
import { attributeXPath, rewriteXPath, textXPath, type XPathHolder, xpathIn } from '../stylesheet/expressions';
import { parseXPath } from '../xpath/parser';
import { passFrame } from './calls';
import { layerForBody } from './focus';
import type { Caller, Functions } from './functions';
import {
  actionFor,
  BRANCHES,
  isPart,
  LEADING_PARTS,
  PROBED_INSIDE,
  runsItsFallback,
  valueBuiltIn,
} from './instructions';
import { declareLayer, isNamed, Layer, named } from './layers';
import type { Liveness } from './liveness';
import { hasMarks } from './part-marks';
import { PartProbes, type Standpoint } from './part-probes';
import { addExpressions, type InsertionPoint, type TableBuilder } from './table-builder';
import { createProbe, isTagged } from './tagged';
import { textPlace } from './text-place';
import { onDemandValue } from './unused-variables';

/** Puts probes into sequence constructors. */
export class Bodies {
  constructor(
    private readonly builder: TableBuilder,
    private readonly functions: Functions,
    private readonly liveness: Liveness,
  ) {}

  /** Adds probes to an element's content. The probe `opening`, if given, comes first, even in empty content. */
  content(parent: Element, outer: InsertionPoint, opening?: number): void {
    const nodes = afterLeadingParts(parent);
    let point = outer;
    let bound: string[] = [];
    const insert = (id: number, next: Node | null): void => {
      point = declareLayer(point, parent, next);
      parent.insertBefore(createProbe(parent, { probe: id, layer: point.layer }, this.builder.notation), next);
      if (bound.length > 0) this.builder.probe(id).binds = bound;
      bound = [];
    };
    if (opening !== undefined) insert(opening, nodes[0] ?? null);

    for (const node of nodes) {
      const template = isText(node) && textXPath(node);
      if (template) {
        const id = this.textProbe(node as Text, template, point);
        insert(id, node);
        this.passCaller([template], parent, point, id);
      }
      if (!isElement(node) || isPart(node) || xsltName(node) === 'fallback') continue;
      if (PROBED_INSIDE.has(xsltName(node) ?? '')) {
        this.branch(node, point);
        continue;
      }
      if (!this.builder.isWritten(node)) {
        // The run must not stop at an element that a rewrite added, but the element may hold the user's code.
        point = declareLayer(point, parent, node);
        this.instruction(node, this.builder.addCallSite(node, point), point, attributeXPath(node));
        continue;
      }
      const holders = xsltName(node) === 'text' ? xpathIn(node) : attributeXPath(node);
      const id = this.builder.addProbe('instruction', node, point, holders);
      insert(id, node);
      const layer = xsltName(node) === 'variable' ? this.layerForVariable(node, id, point) : undefined;
      this.instruction(node, id, point, holders);
      if (!layer) continue;
      point = layer.inside(point);
      bound = point.locals.slice(-1);
    }
  }

  /** Puts the probe `id` inside an element: in its `select` if it has one, or else at the start of its content. */
  inside(element: Element, id: number, outer: InsertionPoint): void {
    const point = { ...outer, parent: id };
    const select = element.getAttribute('select');
    if (select === null) this.content(element, point, id);
    else if (parseXPath(select) && !hasContent(element)) {
      const inner = isNamed(point) ? point : named(point);
      this.passCaller(attributeXPath(element).filter(isSelect), element, inner, id);
      // The probe goes first in a sequence, as the engine's static type checks see through that, but not through `let`.
      const original = element.getAttribute('select') as string;
      const withLayer = (body: string): string =>
        inner === point ? body : `let ${inner.layer}:=${point.layer} return ${body}`;
      const body = original === select ? original : withLayer(`(${original})`);
      const { notation } = this.builder;
      const probe = notation.takesUnnamedLayer
        ? notation.probe(id, point.layer)
        : withLayer(notation.probe(id, inner.layer));
      element.setAttribute('select', `(${probe}),(${body})`);
    }
  }

  /**
   * Instruments a part such as `xsl:param`, `xsl:with-param` or `xsl:sort`. A part has no probe of its own, so its code
   * runs on behalf of the probe `owner`.
   */
  part(part: Element, owner: number, point: InsertionPoint): void {
    const probe = this.builder.probe(owner);
    probe.parts.push(this.builder.placeOf(part));
    if (xsltName(part) === 'with-param') {
      const known = probe.expressions.length;
      addExpressions(probe, attributeXPath(part));
      const passed = {
        name: expandedNameOf(part),
        place: this.builder.placeOf(part),
        expressions: probe.expressions.slice(known),
      };
      probe.passed = [...(probe.passed ?? []), passed];
    }
    this.passCaller(attributeXPath(part), part, point, owner);
    if (xsltName(part) === 'merge-source') {
      for (const key of xsltChildren(part, 'merge-key')) this.part(key, owner, point);
    } else if (hasContent(part)) {
      const inner = layerForBody(part, owner, this.builder)?.inside(point) ?? point;
      this.content(part, { ...inner, parent: owner });
    }
  }

  /** Makes the calls in XPath hand on a call record, and turns its marked parts into probes. */
  private passCaller(holders: XPathHolder[], element: Element, point: InsertionPoint, id: number): void {
    for (const holder of holders) {
      const parts = hasMarks(holder) ? new PartProbes(holder, element, { id, point }, this.builder) : undefined;
      if (!parts && !this.functions.mayCall(holder)) continue;
      const calls = this.functions.callRewriter(holder, element, (call, isDeferred) => {
        const standpoint = parts?.standpoints.get(call) ?? (isDeferred ? undefined : { id, point });
        return standpoint && this.callerAt(standpoint);
      });
      rewriteXPath(holder, (...args) => parts?.rewriter(...args) ?? calls(...args));
    }
  }

  private callerAt({ id, point: { layer } }: Standpoint): Caller {
    const { notation } = this.builder;
    return { record: notation.record(layer, id), forPasses: `${dbg('caller')}(${notation.view(layer)},${id})` };
  }

  private instruction(element: Element, id: number, outer: InsertionPoint, holders: XPathHolder[]): void {
    const point = { ...outer, parent: id };
    if (runsItsFallback(element)) {
      for (const fallback of xsltChildren(element, 'fallback')) this.branch(fallback, point);
      return;
    }
    const action = actionFor(element);
    const select = element.getAttribute('select');
    const loop = action === 'loop' ? layerForBody(element, id, this.builder) : undefined;
    this.passCaller(holders, element, point, id);
    for (const child of element.children) {
      if (xsltName(element) === 'fork') this.prong(child, point);
      else if (!isPart(child)) continue;
      else if (BRANCHES.has(child.localName)) this.branch(child, point);
      else this.part(child, id, point);
    }
    if (action === 'call') passFrame(element, select, id, point, this.builder, this.liveness);
    if (action === 'body' || action === 'loop') this.content(element, loop?.inside(point) ?? point);
  }

  private branch(element: Element, outer: InsertionPoint): void {
    const point = layerForBody(element, outer.parent as number, this.builder)?.inside(outer) ?? outer;
    const id = this.builder.addProbe('branch', element, point);
    if (xsltName(element) === 'when') this.passCaller(attributeXPath(element), element, outer, id);
    this.inside(element, id, point);
  }

  /** Instruments a child of `xsl:fork`. XSLT allows no instruction between those, so no probe can go before it. */
  private prong(element: Element, point: InsertionPoint): void {
    if (xsltName(element) === 'sequence') this.branch(element, point);
    if (xsltName(element) !== 'for-each-group') return;
    this.builder.probe(point.parent as number).parts.push(this.builder.placeOf(element));
    this.instruction(element, point.parent as number, point, attributeXPath(element));
  }

  private layerForVariable(variable: Element, id: number, point: InsertionPoint): Layer {
    const layer = new Layer(this.builder);
    if (this.liveness.isUsed(variable)) return layer.variable(variable);
    return layer.bind(this.builder.binding(variable, onDemandValue(variable, id, point, this.builder, this.liveness)));
  }

  private textProbe(text: Text, template: XPathHolder, point: InsertionPoint): number {
    const id = this.builder.addProbe('instruction', text.parentElement as Element, point, [template]);
    const probe = this.builder.probe(id);
    probe.element = 'text';
    probe.builds = valueBuiltIn(text.parentElement);
    probe.attributeSets = undefined;
    probe.traits = probe.traits.filter((trait) => trait !== 'message' && trait !== 'resultDocument');
    probe.place = textPlace(text, this.builder);
    return id;
  }
}

function isSelect({ node }: XPathHolder): boolean {
  return node.nodeName === 'select';
}

function afterLeadingParts(parent: Element): Node[] {
  const nodes = parent.childNodes;
  const isLeading = (node: Node): boolean => LEADING_PARTS.has(xsltName(node) ?? '');
  return nodes.slice(nodes.findLastIndex(isLeading) + 1).filter((node) => !isElement(node) || !isTagged(node));
}

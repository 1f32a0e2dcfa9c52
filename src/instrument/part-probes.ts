import type { Element } from 'slimdom';
import { CALLER, dbg } from '../engine/runtime/vocabulary';
import { namespacesAt, xsltName } from '../stylesheet/dom';
import type { XPathHolder } from '../stylesheet/expressions';
import { OWN_NAMESPACES } from '../stylesheet/rewrite';
import type { ElementPlace } from '../xml';
import { type Expression, freeVariables, type Rewriter, walk } from '../xpath/ast';
import { expandName, type Namespaces } from '../xpath/names';
import { classify } from './functions';
import { isNamed, Layer, named } from './layers';
import { markOf, type PartMark } from './part-marks';
import type { Binding, Declaration, FocusSize } from './probe-table';
import type { InsertionPoint, TableBuilder } from './table-builder';

/** The probe that a frame stands at while it evaluates some XPath, with what is in scope there. */
export interface Standpoint {
  id: number;
  point: InsertionPoint;
}

type Unused = Extract<Binding['value'], { kind: 'unused' }>;

/** A standpoint, and what the expression has bound since. The next probe's layer captures that. */
interface Reached extends Standpoint {
  isInExpression: boolean;
  variables: { label: string; unused?: Pick<Unused, 'select' | 'reach'> }[];
  focus?: 'absent' | 'last' | FocusSize;
  /** Set in an inline function that is called from elsewhere, and so starts a frame. */
  startsFunction?: boolean;
}

/**
 * Turns the marks of `markParts` in one attribute or text into probes. An expression with parts is a frame of its own
 * on top of its instruction, so that a step over the instruction passes it by.
 */
export class PartProbes {
  /** For each node inside a marked expression, the nearest part around it. */
  readonly standpoints = new Map<Expression, Standpoint>();
  private readonly wrappers = new Map<Expression, (body: string) => string>();
  private readonly namespaces: Namespaces;
  private calledHere?: Set<Expression>;

  constructor(
    private readonly holder: XPathHolder,
    private readonly element: Element,
    start: Standpoint,
    private readonly builder: TableBuilder,
  ) {
    this.namespaces = namespacesAt(element);
    const name = holder.node.nodeName;
    const isKey =
      name.startsWith('group-') || (name === 'select' && /^(sort|merge-key)$/.test(xsltName(element) ?? ''));
    const focus = isKey ? ({ kind: 'unknown' } as const) : undefined;
    for (const tree of holder.trees) this.visit(tree, { ...start, isInExpression: false, variables: [], focus });
  }

  readonly rewriter: Rewriter = (node, [body]) => this.wrappers.get(node)?.(`(${body})`);

  private visit(node: Expression, outer: Reached): void {
    const mark = markOf(node, this.holder.source);
    const here = mark ? this.addProbe(node, mark, outer) : outer;
    if (here.isInExpression) this.standpoints.set(node, here);
    for (const [index, child] of node.children.entries()) this.visit(child, this.around(node, index, here));
  }

  /** What holds for a node's child. */
  private around(node: Expression, index: number, here: Reached): Reached {
    const binding = (added: Reached['variables']): Reached => ({ ...here, variables: [...here.variables, ...added] });
    if (node.kind === 'binding') {
      const isLet = this.holder.source.startsWith('let', node.start);
      const bound = node.names.slice(0, index);
      return binding(bound.map((label, at) => ({ label, unused: isLet ? this.unusedValue(node, at) : undefined })));
    }
    if (node.kind === 'inlineFunction') {
      const parameters = node.parameters.map((label) => ({ label }));
      this.calledHere ??= classify(this.holder.trees, this.namespaces).calledHere;
      if (this.calledHere.has(node)) return { ...binding(parameters), focus: 'absent' };
      const visible = [...here.point.locals, ...here.variables.map(({ label }) => this.expand(label))];
      const captured = [...this.freeIn(node)].filter((name) => visible.includes(name));
      const variables = [...captured.map((name) => ({ label: name.replace('Q{}', '') })), ...parameters];
      return { ...here, variables, focus: 'absent', startsFunction: true };
    }
    const movesFocus = node.kind === 'filter' || (node.kind === 'binary' && ['/', '//', '!'].includes(node.operator));
    if (node.kind === 'root') return { ...here, focus: { kind: 'unknown' } };
    return movesFocus && index === 1 ? { ...here, focus: this.sizeOver(node, here) } : here;
  }

  /** How to compute a variable of a `let` at a stop, if nothing uses it. A probe that named it could force it. */
  private unusedValue(
    { names, children }: Extract<Expression, { kind: 'binding' }>,
    at: number,
  ): Pick<Unused, 'select' | 'reach'> | undefined {
    const [name = '', ...laterNames] = names.slice(at).map((label) => this.expand(label));
    const [value, ...later] = children.slice(at) as [Expression, ...Expression[]];
    if (later.some((each) => this.freeIn(each).has(name))) return undefined;
    const collector = this.builder.collector();
    walk(value, (each) => collector.addExpression(each, this.namespaces));
    const isShadowed = [name, ...laterNames].some((each) => this.freeIn(value).has(each));
    return {
      reach: collector.reach,
      select: isShadowed ? undefined : this.holder.source.slice(value.start, value.end),
    };
  }

  /** How to learn the number of items that a predicate or the right side of a path goes through. */
  private sizeOver(node: Expression, here: Reached): Reached['focus'] {
    const base = node.children[0] as Expression;
    const isToDescendants = node.kind === 'binary' && node.operator === '//';
    // Counting the nodes on an axis can raise no error and has no effect.
    if (base.kind === 'step' && !isToDescendants) return 'last';
    if (isToDescendants || here.focus || here.variables.length > 0) return { kind: 'unknown' };
    return { kind: 'count', probe: here.id, select: this.holder.source.slice(base.start, base.end) };
  }

  private addProbe(node: Expression, mark: PartMark, outer: Reached): Reached {
    const { builder, element } = this;
    const { notation } = builder;
    const place = { ...mark.place, file: builder.placeOf(element).file };
    const layer = this.layerFor(outer, place);
    let inner: InsertionPoint;
    if (outer.startsFunction) {
      const start = {
        ...outer.point,
        declaration: this.addFunction(place, outer.point),
        parent: undefined,
        locals: [],
      };
      // The host gives a call record only once, and a frame may read it twice.
      const frame = layer.startFrame(start, `$${CALLER}`);
      inner = { ...frame, layer: `(let $${CALLER}:=${dbg('unknown-caller')}() return ${frame.layer})` };
    } else if (outer.isInExpression) inner = layer.inside({ ...outer.point, parent: outer.id });
    else
      inner = layer.startExpression(
        { ...outer.point, parent: undefined },
        notation.record(outer.point.layer, outer.id),
      );

    const point = isNamed(inner) ? inner : named(inner);
    const id = builder.addProbe(mark.role === 'whole' ? 'site' : 'expression', element, point, []);
    const expression = this.holder.source.slice(node.start, node.end);
    const isBranch = mark.role === 'branch' || undefined;
    Object.assign(builder.probe(id), {
      element: 'XPath',
      place,
      expressions: [expression],
      written: [mark.text],
      isBranch,
      attributeSets: undefined,
    });
    if (outer.startsFunction) (builder.table.declarations[point.declaration] as Declaration).entry = id;
    this.wrappers.set(node, (body) => {
      const probed = mark.role === 'whole' ? body : `(${notation.probe(id, point.layer)},${body})`;
      return point === inner ? probed : `(let ${point.layer}:=${inner.layer} return ${probed})`;
    });
    return { id, point, isInExpression: true, variables: [] };
  }

  private layerFor({ variables, focus }: Reached, place: ElementPlace): Layer {
    // The probe that this layer is for comes next in the table.
    const id = this.builder.table.probes.length;
    const layer = new Layer(this.builder);
    if (focus === 'absent') layer.focus({ kind: 'absent' });
    else if (focus) {
      const size: FocusSize = focus === 'last' ? { kind: 'slot', slot: layer.slot('last()') } : focus;
      layer.focus({ kind: 'own', item: layer.slot('.'), position: layer.slot('position()'), size });
    }
    for (const { label, unused } of variables) {
      const name = this.expand(label);
      if (name.includes(OWN_NAMESPACES)) continue;
      const value: Binding['value'] = unused
        ? { kind: 'unused', probe: id, ...unused }
        : { kind: 'slot', slot: layer.slot(`$${name}`) };
      layer.bind({ name, label, place, value });
    }
    return layer;
  }

  private addFunction(place: ElementPlace, { declaration }: InsertionPoint): number {
    const { declarations } = this.builder.table;
    const { package: number, context, precedence, lowestImported, order } = declarations[declaration] as Declaration;
    const inherited = { package: number, context, precedence, lowestImported, order };
    return (
      declarations.push({
        ...inherited,
        kind: 'function',
        label: 'inline function',
        place,
        keys: [],
        traits: [],
        uses: [],
      }) - 1
    );
  }

  private freeIn(node: Expression): Set<string> {
    return freeVariables(node, (name) => this.expand(name));
  }

  private expand(label: string): string {
    return expandName(label, this.namespaces);
  }
}

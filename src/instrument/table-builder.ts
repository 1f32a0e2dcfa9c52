import type { Element } from 'slimdom';
import { DETACHED_STRAND } from '../engine/runtime/depth';
import { ARRAYS, type Notation } from '../engine/runtime/notation';
import { contextAt, expandedNameOf, isYes } from '../stylesheet/dom';
import { attributeXPath, holderAsWritten, nameAsWritten, type XPathHolder } from '../stylesheet/expressions';
import type { Stylesheet } from '../stylesheet/model';
import type { ElementPlace } from '../xml';
import { attributeSetsOf, valueBuiltIn } from './instructions';
import type { Binding, LexicalScope, Probe, ProbeTable } from './probe-table';
import { ReachCollector } from './reach';

/** A point in the stylesheet at which a probe can be inserted, with what is in scope there. */
export interface InsertionPoint {
  moduleUri: string;
  declaration: number;
  parent?: number;
  scope: number;
  /** The innermost layer: a variable reference, or else an expression that makes it. */
  layer: string;
  /** How many layer variables are in scope. The next one takes this number in its name. */
  level: number;
  /** The local variables in scope. */
  locals: readonly string[];
}

/** Numbers probes, scopes and static contexts as the instrumenter meets them. */
export class TableBuilder {
  readonly table: ProbeTable = { probes: [], scopes: [], declarations: [], contexts: [], globals: [], packages: [] };
  /** The package that is being instrumented, where there are several. */
  package?: number;
  private strands = DETACHED_STRAND;
  private latestContext = -1;
  private readonly contextIds = new Map<string, number>();

  constructor(
    private readonly places: Stylesheet['places'],
    private readonly isKnownFunction: (name: string) => boolean,
    readonly notation: Notation = ARRAYS,
  ) {}

  /** Where an element stands in its file. One that a rewrite made has the place of its nearest written ancestor. */
  placeOf(element: Element): ElementPlace {
    return this.places.get(element) ?? this.placeOf(element.parentElement as Element);
  }

  /** Gives `to` the place of `from`, so that the engine still reports errors in moved code at their original line. */
  movePlace(from: Element, to: Element): void {
    this.places.set(to, this.placeOf(from));
  }

  isWritten(element: Element): boolean {
    return this.places.has(element);
  }

  collector(): ReachCollector {
    return new ReachCollector(this.isKnownFunction);
  }

  addProbe(
    kind: Probe['kind'],
    element: Element,
    point: InsertionPoint,
    holders: XPathHolder[] = attributeXPath(element),
  ): number {
    const probe: Probe = {
      kind,
      element: nameAsWritten(element),
      place: this.placeOf(element),
      parts: [],
      declaration: point.declaration,
      parent: point.parent,
      scope: point.scope,
      context: this.contextOf(element, point.moduleUri),
      expressions: [],
      traits: this.collector().addElement(element, holders).reach.traits,
      builds: valueBuiltIn(kind === 'instruction' ? element.parentElement : element),
      attributeSets: attributeSetsOf(element),
    };
    addExpressions(probe, holders);
    return this.table.probes.push(probe) - 1;
  }

  /** Adds a probe table entry that a caller's frame can point to, but at which the run never stops. */
  addCallSite(element: Element, point: InsertionPoint): number {
    return this.addProbe('site', element, point);
  }

  probe(id: number): Probe {
    return this.table.probes[id] as Probe;
  }

  addStrand(): number {
    return ++this.strands;
  }

  addScope(scope: LexicalScope): number {
    return this.table.scopes.push(scope) - 1;
  }

  binding(element: Element, value: Binding['value']): Binding {
    const label = element.getAttribute('name')?.trim() ?? '';
    const isTunnel = isYes(element.getAttribute('tunnel')) || undefined;
    return { name: expandedNameOf(element), label, place: this.placeOf(element), isTunnel, value };
  }

  contextOf(element: Element, moduleUri: string): number {
    const context = { ...contextAt(element, moduleUri), package: this.package };
    // Most elements have the context of the one before, and comparing costs much less than making a key.
    const latest = this.table.contexts[this.latestContext];
    if (latest && (Object.keys(context) as (keyof typeof context)[]).every((name) => context[name] === latest[name])) {
      return this.latestContext;
    }
    const key = JSON.stringify(context);
    this.latestContext = this.contextIds.get(key) ?? this.table.contexts.push(context) - 1;
    this.contextIds.set(key, this.latestContext);
    return this.latestContext;
  }
}

export function addExpressions(probe: Probe, holders: XPathHolder[]): void {
  const written = holders.map(holderAsWritten);
  if (probe.written || written.some((each, at) => each !== holders[at])) {
    probe.written = [...(probe.written ?? probe.expressions), ...expressionsIn(written)];
  }
  probe.expressions.push(...expressionsIn(holders));
}

/** The text of the expressions in `holders`, without patterns and grouping keys, which have a focus of their own. */
function expressionsIn(holders: XPathHolder[]): string[] {
  return holders
    .filter(({ syntax, node }) => syntax !== 'pattern' && !node.nodeName.startsWith('group-'))
    .flatMap(({ source, trees }) => trees.map(({ start, end }) => source.slice(start, end)));
}

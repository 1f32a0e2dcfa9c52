import type { Element, Node } from 'slimdom';
import type { Notation } from '../engine/runtime/notation';
import { DBG } from '../engine/runtime/vocabulary';
import type { Attributes } from '../stylesheet/dom';
import { createXslt, declareNamespace } from '../stylesheet/dom';

/** Creates an XSLT element that is tagged with `dbg:probe`, to show that it is ours and holds no user code. */
export function createTagged(parent: Element, name: string, attributes: Attributes): Element {
  const element = createXslt(parent, name, attributes);
  const prefix = element.prefix === 'dbg' ? 'dbg2' : 'dbg';
  declareNamespace(element, prefix, DBG);
  element.setAttributeNS(DBG, `${prefix}:probe`, '1');
  return element;
}

export function isTagged(element: Element): boolean {
  return element.hasAttributeNS(DBG, 'probe');
}

/** What a probe element holds: the probe's number, and an expression for its layer. */
export interface ProbeElement {
  probe: number;
  layer: string;
}

const probes = new WeakMap<Node, ProbeElement>();

/** Creates the instruction for a probe. It adds nothing to the result. */
export function createProbe(parent: Element, content: ProbeElement, notation: Notation): Element {
  const element = createTagged(parent, 'sequence', { select: notation.probe(content.probe, content.layer) });
  probes.set(element, content);
  return element;
}

/** Replaces a probe's element with `element`, which `probeIn` then knows as the same probe. */
export function replaceProbe(probe: Element, element: Element): void {
  probes.set(element, probes.get(probe) as ProbeElement);
  probe.replaceWith(element);
}

/** The probe that a node holds, or undefined if the node is not a probe element. */
export function probeIn(node: Node | null): ProbeElement | undefined {
  return node ? probes.get(node) : undefined;
}

import type { Attr, Element, Node } from 'slimdom';
import { arrayProbe, COMPACT_ARRAYS, depthAfter } from '../engine/runtime/notation';
import { CALLER, dbg } from '../engine/runtime/vocabulary';
import { expandedNameOf, isElement, isSignificant, isText, xsltChildren, xsltName } from '../stylesheet/dom';
import { attributeXPath } from '../stylesheet/expressions';
import type { Stylesheet } from '../stylesheet/model';
import { FN } from '../xpath/names';
import { isTagged, type ProbeElement, probeIn } from './tagged';

/** For each of these instructions, the attribute that it always evaluates, and before anything else. */
const EVALUATED_FIRST = new Map([
  ['if', 'test'],
  ['copy-of', 'select'],
  ['for-each', 'select'],
  ['sequence', 'select'],
  ['value-of', 'select'],
]);

/**
 * Moves probes into the expression that SaxonJS evaluates at the same point. Its compiler spends several times as long
 * on a probe element as on a probe inside an existing expression. compact-probe.xsl declares the functions that folded
 * probes call.
 */
export function foldProbes({ modules }: Stylesheet): void {
  const declarations = modules.flatMap(({ root }) => root.children.filter(xsltName));
  // xsl:context-item is checked before a call's parameters are computed, so a probe in one would come too late.
  const checksFirst = declarations.some((declaration) => xsltChildren(declaration, 'context-item').length > 0);
  const calls = checksFirst ? ['apply-templates'] : ['apply-templates', 'call-template'];
  for (const declaration of declarations) foldIn(declaration, calls);
}

/** The folds that make a run on SaxonJS shorter. */
export function foldForSpeed(stylesheet: Stylesheet): void {
  for (const { root } of stylesheet.modules) pairProbes(root);
  foldIntoFunctions(stylesheet);
}

/** Has one call of the host pass two probes that follow one another, as an entry and the first instruction do. */
function pairProbes(parent: Element): void {
  const plainProbe = (node: Node | null): ProbeElement | undefined =>
    node && isElement(node) && xsltName(node) === 'sequence' ? probeIn(node) : undefined;
  for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
    const next = neighbour(child, 'nextSibling');
    const [first, second] = [plainProbe(child), plainProbe(next)];
    if (first && first.layer === second?.layer) {
      child.setAttribute('select', arrayProbe(first.probe, first.layer, second.probe));
      (next as Element).remove();
      if (xsltName(parent) === 'function') deferLayer(child, first, second.probe);
    } else pairProbes(child);
  }
}

/** Spares a function its layer where only one pair of probes has a use for that, as it then is only needed at a pause. */
function deferLayer(pair: Element, { probe, layer }: ProbeElement, next: number): void {
  const declaration = declarationOf(layer, neighbour(pair, 'previousSibling'));
  const members = declaration?.getAttribute('select') ?? '';
  const depth = depthAfter(`$${CALLER}`);
  if (!members.startsWith(`[${depth},`) || mentionsAfter(pair, layer) > 0) return;
  pair.setAttribute('select', arrayProbe(probe, members, next, depth));
  declaration?.remove();
}

/**
 * Moves the probes of each function that is one expression into that expression. SaxonJS takes much more time and memory
 * for a function whose body is a sequence, even if all but one part of that is empty.
 */
function foldIntoFunctions({ modules }: Stylesheet): void {
  for (const declaration of modules.flatMap(({ root }) => xsltChildren(root, 'function'))) {
    const isOurLayer = (child: Element): boolean => isTagged(child) && xsltName(child) === 'variable';
    const body = declaration.children.filter((child) => xsltName(child) !== 'param' && !isOurLayer(child));
    const result = body.pop();
    const isOneExpression = body.length > 0 && body.every((each) => probeIn(each) && xsltName(each) === 'sequence');
    if (!result || !isOneExpression || xsltName(result) !== 'sequence' || probeIn(result)) continue;
    if (declaration.childNodes.some((node) => isText(node) && isSignificant(node))) continue;
    // A probe gives nothing, so its branch is never taken. An error has no type that could spoil that of the expression.
    const branches = body.map((probe) => `if(${probe.getAttribute('select')})then Q{${FN}}error()else `);
    const branched = (source: string): string => `${branches.join('')}(${source})`;
    if (wrap(result, 'select', branched)) for (const probe of body) probe.remove();
  }
}

/**
 * Folds the probes below `parent`. `calls` names the call instructions that a probe can be folded into, as they compute
 * their parameters, in order, before anything else.
 */
function foldIn(parent: Element, calls: string[]): void {
  const lastProbe = parent.children.findLast(probeIn);
  for (const child of parent.children) {
    const { layer } = (child.parentNode && xsltName(child) === 'sequence' && probeIn(child)) || {};
    if (layer === undefined) {
      foldIn(child, calls);
      continue;
    }
    const row = [child];
    let next = neighbour(child, 'nextSibling');
    for (; probeIn(next); next = neighbour(next as Node, 'nextSibling')) row.push(next as Element);
    const ids = row.map((probe) => probeIn(probe)?.probe);
    const probes = { ids: ids.length > 1 ? `(${ids})` : `${ids}`, layer, last: ids.at(-1) as number };
    const declaration = declarationOf(layer, neighbour(child, 'previousSibling'));
    // The engine computes a layer only if a later probe refers to it, so the last probes cannot fold into the layer.
    const isLast = row.at(-1) === lastProbe;
    const host = foldIntoInstruction(probes, next, calls) ?? (isLast ? undefined : foldIntoLayer(probes, declaration));
    if (!host) child.setAttribute('select', passing(probes));
    for (const probe of row.slice(host ? 0 : 1)) probe.remove();
    if (isLast && declaration) inlineIfUsedOnce(declaration, layer, host ?? (child.getAttributeNode('select') as Attr));
  }
}

/** Probes that follow one another, with the XPath for their numbers and their layer. */
interface Row {
  ids: string;
  layer: string;
  last: number;
}

const passing = ({ ids, layer }: Row): string => `${dbg('break')}(${ids},${layer})`;

function neighbour(node: Node, direction: 'previousSibling' | 'nextSibling'): Node | null {
  const other = node[direction];
  return other && isText(other) && !isSignificant(other) ? neighbour(other, direction) : other;
}

function declarationOf(layer: string, node: Node | null): Element | undefined {
  const isOurs = node && isElement(node) && isTagged(node) && xsltName(node) === 'variable';
  return isOurs && `$${expandedNameOf(node)}` === layer ? node : undefined;
}

/** Folds probes into the instruction that follows them. Returns the attribute that took them, if any could. */
function foldIntoInstruction(probes: Row, node: Node | null, calls: string[]): Attr | undefined {
  if (!node || !isElement(node) || xsltChildren(node, 'sort').length > 0) return undefined;
  const kind = xsltName(node) ?? '';
  if (kind === 'choose' && xsltName(node.firstElementChild) === 'when') {
    return lead(probes, node.firstElementChild as Element, 'test');
  }
  if (!calls.includes(kind)) return lead(probes, node, EVALUATED_FIRST.get(kind));
  const record = node.children.find(isTagged);
  if (record?.getAttribute('select') !== COMPACT_ARRAYS.record(probes.layer, probes.last)) return undefined;
  node.prepend(record);
  record.setAttribute('select', `${dbg('call')}(${probes.ids},${probes.layer})`);
  return record.getAttributeNode('select') as Attr;
}

function lead(probes: Row, element: Element, attribute: string | undefined): Attr | undefined {
  return wrap(element, attribute, (source) => `${passing(probes)},(${source})`);
}

function wrap(element: Element, attribute: string | undefined, around: (source: string) => string): Attr | undefined {
  const [holder, ...others] = attribute ? attributeXPath(element) : [];
  if (!holder || holder.node.nodeName !== attribute || holder.trees.length === 0 || others.length > 0) return undefined;
  // With current() in an expression, the engine reads the context item first, and may fail before the probe is passed.
  if (/current\s*[(#]/.test(holder.source)) return undefined;
  holder.node.nodeValue = around(holder.source);
  return holder.node as Attr;
}

function foldIntoLayer(probes: Row, declaration: Element | undefined): Attr | undefined {
  const select = declaration?.getAttributeNode('select');
  if (select) select.value = `${dbg('layer')}(${probes.ids},${select.value})`;
  return select ?? undefined;
}

/**
 * Replaces a layer's variable by its expression, if its only use is in `host`. That is the attribute which holds the
 * probes that directly follow the declaration.
 */
function inlineIfUsedOnce(declaration: Element, layer: string, host: Attr): void {
  if (mentionsAfter(declaration, layer) > 1) return;
  host.value = host.value.replace(layer, () => declaration.getAttribute('select') as string);
  declaration.remove();
}

/** How often the nodes after `start` mention a layer's variable. It stops counting at two. */
function mentionsAfter(start: Node, layer: string): number {
  let uses = 0;
  const count = (node: Node): boolean => {
    const texts = isElement(node) ? node.attributes.map(({ value }) => value) : [node.nodeValue ?? ''];
    for (const text of texts) uses += text.split(layer).length - 1;
    return uses <= 1 && node.childNodes.every(count);
  };
  for (let node = start.nextSibling; node && count(node); ) node = node.nextSibling;
  return uses;
}

import type { Element } from 'slimdom';
import { dbg } from '../engine/runtime/vocabulary';
import { xsltName } from '../stylesheet/dom';
import { codeOf } from '../stylesheet/expressions';
import { keepsInferredType } from '../stylesheet/inferred-types';
import type { Stylesheet } from '../stylesheet/model';
import { parseXPath } from '../xpath/parser';
import { createTagged, isTagged, probeIn, replaceProbe } from './tagged';

const PASSED = dbg('passed');

/** Instructions and branches whose type is that of their content. */
const TRANSPARENT = new Set(['choose', 'for-each', 'for-each-group', 'otherwise', 'sequence', 'when']);

const EVALUATED_ALWAYS = new Map([
  ['for-each', 'select'],
  ['for-each-group', 'select'],
  ['map-entry', 'key'],
  ['sequence', 'select'],
  ['when', 'test'],
  ['with-param', 'select'],
]);

/**
 * A probe among instructions hides their type from the engine, and a variable does not. So where that type matters,
 * each probe becomes a variable, and the next instruction uses its empty value, or else it would not be computed.
 */
export function bindProbes({ modules }: Pick<Stylesheet, 'modules'>): void {
  const typed = modules.flatMap(({ root }) => codeOf(root)).filter(keepsInferredType);
  for (const element of typed) bindIn(element);
  // The uses stay valid for whoever takes the probes out again.
  const { root } = modules[0];
  if (typed.length > 0) root.append(createTagged(root, 'variable', { name: PASSED, select: '()' }));
}

function bindIn(parent: Element): void {
  let probes: Element[] = [];
  for (const child of parent.children) {
    if (probeIn(child)) probes.push(child);
    if (probeIn(child) || ['param', 'variable'].includes(xsltName(child) ?? '')) continue;
    if (probes.length > 0 && usePassed(child)) {
      for (const [index, probe] of probes.entries()) {
        // Each variable uses the one that it shadows.
        const select = `${index > 0 ? `$${PASSED},` : ''}${probe.getAttribute('select')}`;
        replaceProbe(probe, createTagged(parent, 'variable', { name: PASSED, select }));
      }
    }
    probes = [];
    if (TRANSPARENT.has(xsltName(child) ?? '')) bindIn(child);
  }
}

/** False if the instruction has no place for that. */
function usePassed(instruction: Element): boolean {
  if (xsltName(instruction) === 'map') {
    instruction.prepend(createTagged(instruction, 'sequence', { select: `$${PASSED}` }));
    return true;
  }
  const host = hostIn(instruction);
  const attribute = host?.getAttributeNode(EVALUATED_ALWAYS.get(xsltName(host ?? null) ?? '') ?? '');
  if (!attribute || !parseXPath(attribute.value)) return false;
  attribute.value = `let $${PASSED}:=$${PASSED} return(${attribute.value})`;
  return true;
}

/** The element with an expression that the instruction always evaluates. For a call, that is the call record. */
function hostIn(instruction: Element): Element | undefined {
  if (xsltName(instruction) === 'choose') return instruction.children[0];
  if (xsltName(instruction) === 'call-template') return instruction.children.find(isTagged);
  return instruction;
}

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
 * Turns probes into variables in the elements marked by `keepInferredType`. A probe instruction hides the type of the
 * content around it from the engine, and a variable does not. The next instruction is made to use the variable's empty
 * value, as the engine would not compute it otherwise.
 */
export function bindProbes({ modules }: Pick<Stylesheet, 'modules'>): void {
  const typed = modules.flatMap(({ root }) => codeOf(root)).filter(keepsInferredType);
  for (const element of typed) bindIn(element);
}

function bindIn(parent: Element): void {
  let probes: Element[] = [];
  for (const child of parent.children) {
    if (probeIn(child)) probes.push(child);
    if (probeIn(child) || ['param', 'variable'].includes(xsltName(child) ?? '')) continue;
    if (probes.length > 0 && usePassed(child)) {
      for (const [index, probe] of probes.entries()) {
        // The variables share one name. Each uses the one that it shadows, so that all are computed, in order.
        const select = `${index > 0 ? `$${PASSED},` : ''}${probe.getAttribute('select')}`;
        replaceProbe(probe, createTagged(parent, 'variable', { name: PASSED, select }));
      }
    }
    probes = [];
    if (TRANSPARENT.has(xsltName(child) ?? '')) bindIn(child);
  }
}

/** Makes an instruction use `$dbg:passed` whenever it runs. Returns false if it has no suitable expression. */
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

/**
 * The element that holds an expression which the instruction always evaluates. For `xsl:call-template`, that is the
 * parameter which passes the call record.
 */
function hostIn(instruction: Element): Element | undefined {
  if (xsltName(instruction) === 'choose') return instruction.children[0];
  if (xsltName(instruction) === 'call-template') return instruction.children.find(isTagged);
  return instruction;
}

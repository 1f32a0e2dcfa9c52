import type { Element } from 'slimdom';
import { dbg } from '../engine/runtime/vocabulary';
import type { Package } from '../stylesheet/packages';
import { createTagged } from './tagged';

/**
 * The URI of runtime.xsl, which declares the XSLT functions that probes call. The caller of `instrument` supplies it.
 */
export const RUNTIME_URI = 'file:///xslt-dap/runtime.xsl';

/** The globals of one package. The first has this index in `ProbeTable.globals`, and the others follow it. */
export interface OwnGlobals {
  names: string[];
  firstIndex: number;
}

/** Includes runtime.xsl in a package, with the declarations that it expects. */
export function joinRuntime({ root, number }: Package, globals: OwnGlobals): void {
  // A parameter is always public, so a used package gets a variable instead. Such a package never runs as a pass by
  // itself, so nothing needs to set the value.
  const invocation = { name: dbg('invocation'), select: "map{'number':0,'firstProbe':0,'depth':0}" };
  root.append(
    createTagged(root, number ? 'variable' : 'param', invocation),
    globalsFunction(root, globals),
    createTagged(root, 'include', { href: RUNTIME_URI }),
  );
}

/**
 * Builds `dbg:global(n)`, which gives the global with index n without computing any other. Inspections need it because
 * `xsl:evaluate` cannot see globals.
 */
function globalsFunction(root: Element, { names, firstIndex }: OwnGlobals): Element {
  const element = createTagged(root, 'function', { name: dbg('global') });
  element.append(createTagged(root, 'param', { name: dbg('n') }));
  element.append(createTagged(root, 'sequence', { select: variableByIndex(names, `$${dbg('n')}`, firstIndex) }));
  return element;
}

/** An expression for the one of these variables that `index` names, where the first has the index `first`. */
export function variableByIndex(names: string[], index: string, first = 0): string {
  const choose = (from: number, to: number): string => {
    if (to - from <= 1) return names[from] ? `$${names[from]}` : '()';
    const middle = (from + to) >> 1;
    return `if(${index} lt ${first + middle})then ${choose(from, middle)} else ${choose(middle, to)}`;
  };
  return choose(0, names.length);
}

import type { Element } from 'slimdom';
import { dbg } from '../engine/runtime/vocabulary';
import type { Package } from '../stylesheet/packages';
import { createTagged } from './tagged';

/** What the probes call, beside the host's functions. The caller of `instrument` supplies the module. */
export const RUNTIME_URI = 'file:///xslt-dap/runtime.xsl';

/** The globals of one package. The first has this index in `ProbeTable.globals`, and the others follow it. */
export interface OwnGlobals {
  names: string[];
  firstIndex: number;
}

/** Includes runtime.xsl in a package, with the declarations that it expects. */
export function joinRuntime({ root, number }: Package, globals: OwnGlobals): void {
  // A parameter is public, so a used package, which never runs as a pass by itself, has a variable.
  const invocation = { name: dbg('invocation'), select: "map{'number':0,'firstProbe':0,'depth':0}" };
  root.append(
    createTagged(root, number ? 'variable' : 'param', invocation),
    globalsFunction(root, globals),
    createTagged(root, 'include', { href: RUNTIME_URI }),
  );
}

/** `dbg:global(n)` gives the global with that index, which `xsl:evaluate` cannot see, without computing any other. */
function globalsFunction(root: Element, { names, firstIndex }: OwnGlobals): Element {
  const choose = (from: number, to: number): string => {
    if (to - from <= 1) return names[from] ? `$${names[from]}` : '()';
    const middle = (from + to) >> 1;
    return `if($${dbg('n')} lt ${firstIndex + middle})then ${choose(from, middle)} else ${choose(middle, to)}`;
  };
  const element = createTagged(root, 'function', { name: dbg('global') });
  element.append(createTagged(root, 'param', { name: dbg('n') }));
  element.append(createTagged(root, 'sequence', { select: choose(0, names.length) }));
  return element;
}

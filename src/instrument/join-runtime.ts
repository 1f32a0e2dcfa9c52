import type { Element } from 'slimdom';
import { dbg } from '../engine/runtime/vocabulary';
import { xsltChildren } from '../stylesheet/dom';
import type { Package } from '../stylesheet/packages';
import { stringLiteral } from '../xpath/ast';
import { FN } from '../xpath/names';
import type { PackageScope } from './probe-table';
import { functionKey } from './signatures';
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

/** Declares `dbg:packageN()`, by which the host finds the `$dbg:stylesheet` of each package where there are several. */
export function addPackageAccess({ root, number, modules }: Package, scope: PackageScope): void {
  const stylesheet = `$${dbg('stylesheet')}`;
  const access = createTagged(root, 'function', { name: dbg(`package${number}`) });
  // In a used package, function-lookup() ignores overrides, and a named function reference does not.
  const own = new Set(modules.flatMap((module) => xsltChildren(module.root, 'function')).map(functionKey));
  const taken = Object.entries(scope.functions).filter(([key, home]) => !own.has(key) && home !== number);
  const select =
    number === 0
      ? stylesheet
      : `Q{${FN}/map}put(${stylesheet},'function',function($name,$arity){
          let $key:='Q{'||namespace-uri-from-QName($name)||'}'||local-name-from-QName($name)||'#'||$arity return (
            map{${[...own].map((key) => `${stringLiteral(key)}:${key}`)}}($key),
            map{${taken.map(([key, home]) => `${stringLiteral(key)}:${home}`)}}($key)!${stylesheet}?package(.)?function($name,$arity),
            function-lookup($name,$arity))[1]})`;
  root.appendChild(access).append(createTagged(root, 'sequence', { select }));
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

import { dbg, HOST } from '../engine/runtime/vocabulary';
import { xsltChildren } from '../stylesheet/dom';
import type { Package } from '../stylesheet/packages';
import { stringLiteral } from '../xpath/ast';
import { FN } from '../xpath/names';
import type { PackageScope } from './probe-table';
import { functionKey } from './signatures';
import { createTagged } from './tagged';

/**
 * Declares `dbg:packageN()`, by which the host finds a package's `$dbg:stylesheet` where there are several packages.
 * That variable is computed once, and so would see only the overrides in force at its first use. The function therefore
 * rebuilds, at each call, the members that overrides can change.
 */
export function addPackageAccess(own: Package, scope: PackageScope): void {
  const { root, number } = own;
  const members = `map{'global':${dbg('global')}#1,'function':${functionLookUp(own, scope)}}`;
  const select = `Q{${FN}/map}merge((${members},$${dbg('stylesheet')}))`;
  const access = root.appendChild(createTagged(root, 'function', { name: dbg(`package${number}`) }));
  access.append(createTagged(root, 'sequence', { select }));
}

/**
 * XPath for a function that finds a package's functions by name and arity. It tries named function references first,
 * because in a used package `function-lookup()` ignores overrides.
 */
function functionLookUp({ number, modules }: Package, scope: PackageScope): string {
  const declared = number === 0 ? [] : modules.flatMap(({ root }) => xsltChildren(root, 'function'));
  const references = [...new Set(declared.map(functionKey))].map((key) => `${stringLiteral(key)}:${key}`);
  const homes = Object.entries(scope.functions).flatMap(([key, home]) =>
    number === 0 || home === number ? [] : `${stringLiteral(key)}:${home}`,
  );
  const key = "'Q{'||namespace-uri-from-QName($name)||'}'||local-name-from-QName($name)||'#'||$arity";
  const inOther = `Q{${HOST}}xsltDapPackage(.)?function($name,$arity)`;
  return `function($name,$arity){(map{${references}}(${key}),map{${homes}}(${key})!${inOther},function-lookup($name,$arity))[1]}`;
}

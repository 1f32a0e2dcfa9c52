import { dbg, HOST } from '../engine/runtime/vocabulary';
import { expandedNameOf, xsltName } from '../stylesheet/dom';
import type { Package } from '../stylesheet/packages';
import { isOverriding } from '../stylesheet/packages';
import { stringLiteral } from '../xpath/ast';
import { functionKey, hasMemory } from './signatures';

/**
 * Hands the call record to a function in another package, or to one that another package overrides. Such a call must
 * keep its name and arity, so it leaves the record with the host, on a stack for that function.
 */
export class PackageCalls {
  /** The keys of the functions of all packages. */
  readonly declared = new Set<string>();
  /** The names of the functions of all packages, as `Q{uri}local`. */
  readonly names = new Set<string>();
  private readonly overridden = new Set<string>();
  private readonly crossing = new Set<string>();

  constructor(readonly packages: Package[]) {
    const functions = packages.flatMap(({ declarations, number }) =>
      declarations.flatMap(({ element }) => (xsltName(element) === 'function' ? { element, number } : [])),
    );
    for (const { element, number } of functions) {
      this.declared.add(functionKey(element));
      this.names.add(expandedNameOf(element));
      if (isOverriding(element)) this.overridden.add(functionKey(element));
      if (number > 0 || isOverriding(element)) this.crossing.add(functionKey(element));
    }
    // A memo function is not entered for every call, and so would leave records behind on the host's stack.
    for (const { element } of functions) if (hasMemory(element)) this.crossing.delete(functionKey(element));
  }

  isOverridden(key: string): boolean {
    return this.overridden.has(key);
  }

  /**
   * Wraps a call so that it first leaves `record` with the host. Returns undefined if the function does not get its
   * record from the host.
   */
  call(key: string, call: string, record: string): string | undefined {
    if (!this.crossing.has(key)) return undefined;
    return `(if(Q{${HOST}}xsltDapPush(${stringLiteral(key)},${record}))then ${call} else error())`;
  }

  /**
   * An expression that takes the call record from the host at the start of a function. Returns undefined if the
   * function does not get its record that way.
   */
  record(key: string): string | undefined {
    if (!this.crossing.has(key)) return undefined;
    return `(Q{${HOST}}xsltDapPop(${stringLiteral(key)}),${dbg('unknown-caller')}())[1]`;
  }
}

import type { Element } from 'slimdom';
import type { Place } from '../../problem';
import type { Expression } from '../../xpath/ast';
import type { StaticContext } from '../../xpath/static-context';
import type { DecimalFormat } from './decimal-format';
import type { Operand } from './operand';

/**
 * The static type of an expression. `any` is one of XPath 1.0's types, but which is known only at run time. `later` is
 * the type of syntax that XPath 1.0 lacks.
 */
export type XPathType = 'string' | 'number' | 'boolean' | 'node-set' | 'fragment' | 'any' | 'later';

/** Writes the expression that stands for a call. The number of arguments has been checked; optional ones can be absent. */
export type CallWriter = (scope: XPath1Scope, ...args: Operand[]) => string;

export interface FunctionDefinition {
  result: XPathType;
  /** The parameters' types. The last one also applies to any further arguments. */
  parameters: XPathType[];
  arity: [least: number, most: number];
  /** Without it, the engine's function of the same name is called. */
  write?: CallWriter;
  /** Whether it runs code outside the stylesheet, so that it matters how often and when it is called. */
  hasEffects?: boolean;
}

/** What one XSLT 1.0 processor adds to the rules that all of them share. All names are `Q{uri}local`. */
export interface Processor {
  /** Its name in messages. */
  title: string;
  /** The functions for which `function-available` is true. */
  functions: Map<string, FunctionDefinition>;
  /** The elements for which `element-available` is true. */
  elements: string[];
  /** An expression for each value of `system-property`. */
  properties: Map<string, string>;
  /** The stylesheet's decimal formats. The unnamed one is under the empty string. */
  decimalFormats: Map<string, DecimalFormat>;
  /** The usual name of its function that turns a result tree fragment into a node-set. */
  nodeSetFunction: string;
  /** Whether a function such as `count` takes a result tree fragment as a set of one node. */
  passesFragmentsAsNodes: boolean;
  /** An expression for XPath 1.0's `string()` or `number()` of at most one atomic value. */
  convert(to: 'string' | 'number', atomic: string): string;
  /** An expression by which `xsl:sort` orders this text. */
  sortKey(text: string, sort: Element): string;
  /** Looks a function up where `functions` cannot, as its overloads differ. It may throw a `Problem`. */
  overload?(name: string, arity: number, written: string, place?: Place): FunctionDefinition | undefined;
  /** Whether `function-available` is true of a function that only `overload` knows. */
  isAvailable?(name: string): boolean;
  /** Rewrites a literal or a path, which the shared rules leave as they are. */
  rewrite?(node: Expression, parts: string[], text: string, scope: XPath1Scope): string | undefined;
}

/** What the meaning of an expression depends on. */
export interface XPath1Scope extends StaticContext {
  processor: Processor;
  typeOfVariable(name: string): XPathType;
  /** The names of the local variables in scope. */
  locals(): string[];
  /** `typed` is for an expression that is not in the stylesheet, but typed at a stop or given to `dyn:evaluate`. */
  syntax: 'expression' | 'pattern' | 'typed';
  /** The place at which errors in the expression are reported. */
  place?: Place;
}

type Row = [names: string, signature: string, write?: CallWriter];

/**
 * Makes the entries of a table of functions. A signature lists the parameters, then the result: `string number? →
 * string`. `?` marks an optional parameter, and `*` one that can also repeat.
 */
export function functionsIn(uri: string, rows: Row[]): [string, FunctionDefinition][] {
  return rows.flatMap(([names, signature, write]) => {
    const words = signature.split(' ');
    const listed = words.slice(0, -2);
    const definition: FunctionDefinition = {
      result: words.at(-1) as XPathType,
      parameters: listed.map((word) => word.replace(/[?*]$/, '') as XPathType),
      arity: [listed.filter((word) => !/[?*]$/.test(word)).length, signature.includes('*') ? Infinity : listed.length],
      write,
    };
    return names.split(' ').map((name): [string, FunctionDefinition] => [`Q{${uri}}${name}`, definition]);
  });
}

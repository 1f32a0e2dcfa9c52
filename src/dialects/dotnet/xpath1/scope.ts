import type { Place } from '../../../problem';
import type { Namespaces } from '../../../xpath/names';
import type { DecimalFormat } from '../runtime/format-number';
import type { MethodTable } from '../scripts/method-table';

/**
 * The static type of an expression. `any` is one of XPath 1.0's types, but which is known only at run time. `later` is
 * the type of syntax that XPath 1.0 lacks.
 */
export type XPathType = 'string' | 'number' | 'boolean' | 'node-set' | 'fragment' | 'any' | 'later';

/** An expression as rewritten so far, with its static type. */
export interface Typed {
  text: string;
  type: XPathType;
  callsScript?: boolean;
}

/** What the meaning of an expression depends on. */
export interface Scope {
  namespaces: Namespaces;
  methods: MethodTable;
  /** The decimal formats by `Q{uri}name`. The unnamed one is under the empty string. */
  decimalFormats: Map<string, DecimalFormat>;
  typeOfVariable(name: string): XPathType;
  /** The place at which errors in the expression are reported. */
  place?: Place;
}

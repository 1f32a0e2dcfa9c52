import type { Place } from '../../../problem';
import type { Namespaces } from '../../../xpath/names';
import type { DecimalFormat } from '../runtime/format-number';
import type { MethodTable } from '../scripts/method-table';

/** `any` is one of XPath 1.0's types, known only at run time. `later` comes from syntax that XPath 1.0 lacks. */
export type XPathType = 'string' | 'number' | 'boolean' | 'node-set' | 'fragment' | 'any' | 'later';

/** An expression as rewritten so far. */
export interface Typed {
  text: string;
  type: XPathType;
  callsScript?: boolean;
}

/** What the meaning of an expression depends on. */
export interface Scope {
  namespaces: Namespaces;
  methods: MethodTable;
  /** By `Q{uri}name`; the unnamed one is under the empty string. */
  decimalFormats: Map<string, DecimalFormat>;
  typeOfVariable(name: string): XPathType;
  /** For errors. */
  place?: Place;
}

import { type DomNode, NodeType } from '../process/shared-trees';
import type { Atomic } from '../process/wire';
import { compareStrings, sortKey } from './culture';
import { formatDateTime, utc } from './dates';
import { DEFAULT_FORMAT, formatNumber } from './format-number';
import { toSchemaNumber, toXPathNumber, toXPathString } from './numbers';

/** The stateless functions that rewritten expressions call. They throw a `RangeError` for a fault of the stylesheet. */
export const pureFunctions = {
  string: toXPathString,
  number: toXPathNumber,
  schemaNumber: toSchemaNumber,
  numberOrBoolean: (value: Atomic): number | boolean => (typeof value === 'boolean' ? value : toXPathNumber(value)),
  sortKey,
  compare: compareStrings,
  formatDateTime,
  utc,
  ignore: (): undefined => undefined,

  /** `symbols` is a decimal format as JSON, or empty where the stylesheet lacks the format that the call names. */
  formatNumber(value: number, picture: string, symbols: string): string {
    if (symbols === '') throw new RangeError('format-number() names an xsl:decimal-format that does not exist.');
    return formatNumber(value, picture, symbols === '{}' ? DEFAULT_FORMAT : JSON.parse(symbols));
  },

  objectType(value: Atomic | DomNode | DomNode[] | null): string {
    if (typeof value !== 'object') return typeof value;
    return (value as DomNode | null)?.nodeType === NodeType.fragment ? 'RTF' : 'node-set';
  },
};

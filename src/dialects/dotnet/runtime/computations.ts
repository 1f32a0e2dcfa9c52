import type { Computations } from '../../../engine/computations';
import { decimalFormatOf } from '../../xpath1/decimal-format';
import { compareStrings, sortKey } from './culture';
import { formatDateTime, utc } from './dates';
import { dotnetFormatNumber } from './format-number';
import { toSchemaNumber, toXPathNumber, toXPathString } from './numbers';

export const computations: Computations = {
  string: toXPathString,
  number: toXPathNumber,
  schemaNumber: toSchemaNumber,
  sortKey,
  compare: compareStrings,
  formatDateTime,
  utc,
  formatNumber: (value: number, picture: string, format: string) =>
    dotnetFormatNumber(value, picture, decimalFormatOf(format)),
};

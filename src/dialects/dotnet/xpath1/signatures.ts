import { FN } from '../../../xpath/names';
import { MSXSL } from '../scripts/model';
import type { XPathType } from './scope';

export const EXSL = 'http://exslt.org/common';

export interface FunctionSignature {
  result: XPathType;
  /** The parameters' types. The last one also applies to any further arguments. */
  parameters: XPathType[];
}

const table = (uri: string, rows: [names: string, result: XPathType, ...parameters: XPathType[]][]) =>
  rows.flatMap(([names, result, ...parameters]) =>
    names.split(' ').map((name): [string, FunctionSignature] => [`Q{${uri}}${name}`, { result, parameters }]),
  );

/** Every function that XslCompiledTransform has, by `Q{uri}name`. */
export const FUNCTIONS = new Map([
  ...table(FN, [
    ['last position', 'number'],
    ['count sum', 'number', 'node-set'],
    ['number floor ceiling round', 'number', 'number'],
    ['string-length', 'number', 'string'],
    ['local-name namespace-uri name generate-id', 'string', 'node-set'],
    ['string concat substring-before substring-after normalize-space translate', 'string', 'string'],
    ['substring', 'string', 'string', 'number'],
    ['format-number', 'string', 'number', 'string'],
    ['true false', 'boolean'],
    ['boolean not', 'boolean', 'boolean'],
    ['starts-with contains lang element-available function-available', 'boolean', 'string'],
    ['current id document', 'node-set', 'any'],
    ['key', 'node-set', 'string', 'any'],
    ['system-property', 'any', 'string'],
  ]),
  ...table(MSXSL, [
    ['node-set', 'node-set', 'any'],
    ['number', 'number', 'any'],
    ['string-compare', 'number', 'string'],
    ['format-date format-time utc local-name namespace-uri', 'string', 'string'],
  ]),
  ...table(EXSL, [
    ['node-set', 'node-set', 'any'],
    ['object-type', 'string', 'any'],
  ]),
]);

/** The instructions of XSLT 1.0. */
export const INSTRUCTIONS =
  'apply-imports apply-templates attribute call-template choose comment copy copy-of element fallback for-each if message number processing-instruction text value-of variable'.split(
    ' ',
  );

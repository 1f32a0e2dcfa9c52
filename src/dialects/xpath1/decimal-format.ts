/** The attributes of `xsl:decimal-format`, with their defaults. */
export const DEFAULT_FORMAT = {
  'decimal-separator': '.',
  'grouping-separator': ',',
  infinity: 'Infinity',
  'minus-sign': '-',
  NaN: 'NaN',
  percent: '%',
  'per-mille': '‰',
  'zero-digit': '0',
  digit: '#',
  'pattern-separator': ';',
};

export type DecimalFormat = typeof DEFAULT_FORMAT;

/** Reads a format that a rewritten call passes as JSON. It is empty if the call names one that the stylesheet lacks. */
export function decimalFormatOf(json: string): DecimalFormat {
  if (json === '') throw pictureError('format-number() names an xsl:decimal-format that does not exist.');
  return json === '{}' ? DEFAULT_FORMAT : JSON.parse(json);
}

export function pictureError(message: string): RangeError {
  return Object.assign(new RangeError(message), { code: 'FODF1310' });
}

/**
 * What passes between a run and its script process: lines of tab-separated fields, each line after a mark that sets it
 * apart from stray output. csharp/host/Wire.cs is the other implementation.
 *
 *     request  inspection or "", "ahead" if the scripts have run past it, class, name#arity, trees…, arguments…
 *     reply    "value", trees…, result
 *              "error", message, Script1:LINE…
 *              "ahead" | "slow"
 *     before   "print", a line of text
 *
 * A tree is "ID BASE-URI XML". A value starts with its type: `s` string, `d` the bits of a double, `b` boolean, `n`
 * nodes, `o` one node as a navigator. A node is `TREE:NUMBER`, then `:LOCAL:URI` for an attribute or `:PREFIX` for a
 * namespace of that element.
 */
const MARK = '\u0001';

// biome-ignore lint/suspicious/noControlCharactersInRegex: the mark is one
const SPECIAL = /[%\t\n\r\u0001]/g;

export function encodeLine(fields: string[]): string {
  return `${MARK}${fields.map((field) => field.replace(SPECIAL, encodeURIComponent)).join('\t')}\n`;
}

/** Splits a line into its fields. A stray line on the process's standard output has no mark, and yields none. */
export function decodeLine(line: string): string[] {
  const mark = line.indexOf(MARK);
  const fields = mark < 0 ? [] : line.slice(mark + 1).split('\t');
  return fields.map((field) => field.replace(/%(25|0[19AD])/g, decodeURIComponent));
}

export type Atomic = string | number | boolean;

const bits = Buffer.alloc(8);

export function encodeAtomic(value: Atomic): string {
  if (typeof value === 'string') return `s${value}`;
  if (typeof value === 'boolean') return value ? 'b1' : 'b0';
  bits.writeDoubleBE(value);
  return `d${bits.toString('hex')}`;
}

/** An atomic value, or a list of node references. */
export function decodeValue(field: string): Atomic | string[] {
  const text = field.slice(1);
  if (field[0] === 's') return text;
  if (field[0] === 'b') return text === '1';
  if (field[0] !== 'd') return text === '' ? [] : text.split(' ');
  bits.write(text, 'hex');
  return bits.readDoubleBE();
}

export function decodeTree(field: string): { id: string; xml: string } {
  const afterId = field.indexOf(' ');
  return { id: field.slice(0, afterId), xml: field.slice(field.indexOf(' ', afterId + 1) + 1) };
}

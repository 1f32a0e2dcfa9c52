import type { Argument, Compute } from '../computations';

// Each atomic value is one field, whose first letter is its type: (d)ouble, (b)oolean or (s)tring. A sequence of any
// other length than one starts with a field such as "*2".

function atomicOf(field: string): string | number | boolean {
  const text = field.slice(1);
  return field.startsWith('d') ? Number(text) : field.startsWith('b') ? text === 'true' : text;
}

/** Answers a request of host/Lookups.java. Throws a `Problem`. */
export function computedField(fields: string[], compute: Compute): string {
  const values: Argument[] = [];
  for (let at = 0; at < fields.length; ) {
    const field = fields[at++] as string;
    const length = field.startsWith('*') ? Number(field.slice(1)) : undefined;
    values.push(
      length === undefined ? atomicOf(field) : length === 0 ? null : fields.slice(at, at + length).map(atomicOf),
    );
    at += length ?? 0;
  }
  const [name, ...args] = values;
  const result = compute(name as string, args);
  if (typeof result !== 'number') return (typeof result === 'boolean' ? 'b' : 's') + result;
  return Object.is(result, -0) ? 'd-0' : `d${result}`;
}

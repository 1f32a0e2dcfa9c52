import type { Tokens } from '../../inputs/tokens';
import type { Argument, Compute } from '../computations';

// Each atomic value is one field, whose first letter is its type: (d)ouble, (b)oolean or (s)tring. Each argument starts
// with its length.

function atomicOf(field: string): string | number | boolean {
  const text = field.slice(1);
  return field.startsWith('d') ? Number(text) : field.startsWith('b') ? text === 'true' : text;
}

/** Answers a request of host/Lookups.java. Throws a `Problem`. */
export function computedField(fields: Tokens, compute: Compute): string {
  const values: Argument[] = [];
  while (fields.hasNext) {
    const items = fields.counted(() => atomicOf(fields.text()));
    values.push(items.length > 1 ? items : (items[0] ?? null));
  }
  const [name, ...args] = values;
  const result = compute(name as string, args);
  if (typeof result !== 'number') return (typeof result === 'boolean' ? 'b' : 's') + result;
  return Object.is(result, -0) ? 'd-0' : `d${result}`;
}

import type { Expression } from '../../xpath/ast';

/** Why a part is empty or false. */
export interface Finding {
  reason: string;
  /** The whole expression, changed so that this reason no longer holds. It has not been tried yet. */
  repaired?: string;
  /** Set if the repair is right whatever it gives, as a comparison can rightly be false. */
  isMended?: boolean;
  /** The offsets of the part that is empty. A comparison that is merely false has none. */
  empty?: { start: number; end: number };
}

export function replaced(source: string, { start, end }: Pick<Expression, 'start' | 'end'>, text: string): string {
  return source.slice(0, start) + text + source.slice(end);
}

const TESTS: Record<string, (hits: number, limit: number) => boolean> = {
  '': (hits, limit) => hits === limit,
  '=': (hits, limit) => hits === limit,
  '==': (hits, limit) => hits === limit,
  '>': (hits, limit) => hits > limit,
  '>=': (hits, limit) => hits >= limit,
  '<': (hits, limit) => hits < limit,
  '<=': (hits, limit) => hits <= limit,
  '%': (hits, limit) => hits % limit === 0,
};

/** Returns a test of whether the nth hit stops, or undefined if the text is not a valid hit condition. */
export function parseHitCondition(text: string | undefined): ((hits: number) => boolean) | undefined {
  if (!text?.trim()) return () => true;
  const [, operator = '', limit] = /^\s*([=<>%]*)\s*(\d+)\s*$/.exec(text) ?? [];
  const test = TESTS[operator];
  if (!test || limit === undefined || (operator === '%' && Number(limit) === 0)) return undefined;
  return (hits) => test(hits, Number(limit));
}

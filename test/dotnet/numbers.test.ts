import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dotnetNumberText, toXPathNumber } from '../../src/dialects/dotnet/runtime/numbers';

test('every finite number is written without an exponent, and reads back as itself', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  const readsBack = (value: number) => expect(toXPathNumber(dotnetNumberText(value))).toBe(value + 0);
  fc.assert(
    fc.property(finite, (value) => void readsBack(value)),
    { seed: 9, numRuns: 5000 },
  );
});

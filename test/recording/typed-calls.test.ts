import { expect, test } from 'vitest';
import { isTypedCall } from '../../src/launchers/prepare/typed-calls';
import type { Programs } from '../../src/program/programs';

const programs = {
  all: [{ table: { contexts: [{ namespaces: { e: 'urn:e', f: 'urn:f' } }] } }],
} as unknown as Programs;

test.for([
  ['e:string(.)', true],
  ['1 + Q{urn:e}string (2)', true],
  ['. => e:string()', true],
  ['for-each(*, e:string#1)', true],
  ['string(.)', false],
  ['f:string(.)', false],
  ['e:string-join(.)', false],
  ['$e:string', false],
  ['e:string', false],
  ['"e:string(.)"', false],
  ['1 (: e:string(.) :)', false],
] as const)('whether %s calls e:string: %s', ([typed, isCall]) => {
  expect(isTypedCall('Q{urn:e}string', [typed], programs)).toBe(isCall);
});

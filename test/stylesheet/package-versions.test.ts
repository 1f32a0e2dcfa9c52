import { expect, test } from 'vitest';
import { chosenVersion } from '../../src/stylesheet/package-versions';

const versions = ['2.0', '1.10', '1.2.1', '1.2', '2-beta', '2-alpha', '0.9'];

test.for([
  ['*', '2.0'],
  ['2', '2.0'],
  ['1.2', '1.2'],
  ['1.*', '1.10'],
  ['1.2.*', '1.2.1'],
  ['1.3+', '2.0'],
  ['to 1.2', '1.2'],
  ['to 1.2.*', '1.2.1'],
  ['1 to 2-beta', '2-beta'],
  ['1.11 to 2-b', '2-alpha'],
  ['0.9, 1.2', '1.2'],
  ['3+', undefined],
  ['1', undefined],
])('the range %s takes %s', ([ranges, expected]) => {
  expect(versions[chosenVersion(ranges as string, versions)]).toBe(expected);
});

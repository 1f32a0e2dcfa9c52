import { expect, test } from 'vitest';
import { readablePattern } from '../../src/launchers/dita/readable-pattern';

test.each([
  ["*[contains(@class, ' task/step ')]", '‹task/step›'],
  ['*[contains( @class," hi-d/b " )]', '‹hi-d/b›'],
  ["*[contains-token(@class, 'topic/p')]", '‹topic/p›'],
  ["*[contains(@class,' task/steps ')]/*[contains(@class,' task/step ')][1]/@id", '‹task/steps›/‹task/step›[1]/@id'],
  [
    "*[contains(@class,' topic/p ')] | li[parent::*[contains(@class,' topic/ol ')]]",
    '‹topic/p› | li[parent::‹topic/ol›]',
  ],
])('%s reads as %s', (pattern, readable) => {
  expect(readablePattern(pattern)).toBe(readable);
});

test.each([
  'para[@class]',
  "*[not(contains(@class, ' task/step '))]",
  "*[contains(@class, ' task/step ') and @importance]",
  "*[contains(@class, 'task/step')]",
  "*[contains(@outputclass, ' a/b ')]",
  "step[contains(@class, ' task/step ')]",
  "m:*[contains(@class, ' task/step ')]",
  `*[. = "*[contains(@class, ' task/step ')]"]`,
])('%s means something else, and stays', (pattern) => {
  expect(readablePattern(pattern)).toBe(pattern);
});

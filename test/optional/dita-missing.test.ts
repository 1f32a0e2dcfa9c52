// Takes a toolkit of version 4.2 or later from DITA_HOME.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import {
  BROKEN,
  CAUSES,
  CAUSES_IN_PAGES,
  expectCauses,
  missingContent,
  stoppedInTopic,
  warnedAt,
} from '../dita/missing-content';
import { Project, transform } from '../support/dap-client';

beforeAll(() => {
  if (!process.env.DITA_HOME) throw new Error('Set DITA_HOME to a DITA-OT 4.');
});

const RANKED = {
  product: [
    '@first-product defines the key "product", and wins',
    '@second-product defines it too, but loses',
    '@sub-product',
  ],
  'empty-key': ['comes to nothing', '@blank-key'],
  flagged: ['is in the result.', 'is flagged', '@flag-gas'],
};

test.each([
  ['html5', CAUSES_IN_PAGES],
  ['pdf', { 'publishing-link': ['is a dead link', '@service-ref is its topicref, which is filtered out'] }],
])('%s: each loss has its cause', async (transtype, ofFormat) => {
  const dap = await stoppedInTopic(missingContent(), { transtype });
  expect(warnedAt(dap)).toEqual(expect.arrayContaining([...BROKEN, 'empty-key']));
  expect(dap.output('console')).not.toMatch(/[\da-f]{40}\.dita/);
  await expectCauses(dap, { ...CAUSES, ...RANKED, ...ofFormat });
});

test('key scopes and branch filters have their causes', async () => {
  const dap = await stoppedInTopic(missingContent(), { input: 'scopes.ditamap' }, { xml: 'abroad-trip.dita' });
  expect(warnedAt(dap)).toEqual(['other-scope']);
  await expectCauses(dap, {
    'other-scope': ['@scoped-key defines it in another key scope', '"parts.filter"'],
    qualified: ['gets the text "F-2"'],
    shadowed: ['@outer-maker defines the key "maker", and wins', '@inner-maker'],
    'branch-filtered': ['is filtered out', '@no-product', '@abroad-branch'],
  });
});

test("a topic that the toolkit cannot read fails with the toolkit's first error, at its line", async () => {
  const project = missingContent();
  project.write({ 'care.dita': project.read('care.dita').replace('weekly.</p>', 'weekly.</b>') });
  const { exitCode, stderr } = await transform(project, { xml: 'care.dita', ditaOt: { input: 'm.ditamap' } });
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(new RegExp(`^care.dita:${project.marker('rinse').line}:.*must be terminated`));
});

test('after each of a seeded series of edits, the page is the one that dita builds', async () => {
  const project = missingContent();
  const edits: ((word: string) => [file: string, from: RegExp, to: string])[] = [
    (word) => ['care.dita', /<title>\w+/, `<title>${word}`],
    (word) => ['m.ditamap', /<keyword>[^<]+/, `<keyword>${word}`],
    (word) => ['lib.dita', /(<note id="hot">)[^<]+/, `$1${word}`],
    (word) => ['use.dita', /(<xref href=")(service|legal).dita"\/>/, `$1legal.dita"/> ${word}`],
    (word) => ['use.dita', /<title>\w+/, `<title>${word}`],
    (word) => ['use.dita', /<p>(Ask|Edit\d+ "é")/, `<p>${word} "é"`],
  ];
  const [series] = fc.sample(fc.shuffledSubarray([...edits, ...edits], { minLength: 12 }), { seed: 24, numRuns: 1 });
  const dap = await stoppedInTopic(project, {}, { reload: true });
  await dap.breakAt('key-link');
  await dap.step('continue');
  for (const [round, edit] of series.entries()) {
    const [file, from, to] = edit(`Edit${round}`);
    project.write({ [file]: project.read(file).replace(from, to) });
    expect((await dap.stopped()).reason).toBe('reload');
    const plain = Project.create();
    fs.cpSync(project.folder, plain.folder, { recursive: true });
    const dita = path.join(process.env.DITA_HOME as string, 'bin', 'dita');
    const options = { cwd: plain.folder, shell: process.platform === 'win32', stdio: 'ignore' } as const;
    execFileSync(dita, ['-i', 'm.ditamap', '-f', 'html5', '--filter', 'home.ditaval', '-o', 'out'], options);
    const { text } = await dap.request('xslt/finalResult');
    expect(text).toContain(`Edit${round}`);
    expect(text).toBe(plain.read('out/use.html'));
  }
  // The second edit of the link only adds a word too.
  expect((await dap.finish()).console.match(/with the new words of/g)).toHaveLength(3);
});

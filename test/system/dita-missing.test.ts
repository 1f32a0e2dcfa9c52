import { expect, test } from 'vitest';
import {
  BROKEN,
  CAUSES,
  CAUSES_IN_PAGES,
  expectCauses,
  missingContent,
  stoppedInTopic,
  warnedAt,
} from '../dita/missing-content';

test('DITA-OT 1.5.3: each loss has its cause, and a saved map comes back to the stop', async () => {
  const project = missingContent();
  // This toolkit's own stylesheet fails on a key without text.
  project.write({ 'use.dita': project.read('use.dita').replace('<keyword keyref="blank"/>', '') });
  const dap = await stoppedInTopic(project, { home: '/usr/share/dita-ot' }, { reload: true, sourceStops: 'once' });
  expect(warnedAt(dap)).toEqual(BROKEN);
  await expectCauses(dap, { ...CAUSES, ...CAUSES_IN_PAGES, product: ['"Kettle Two"', '@second-product defines'] });

  await dap.breakAt('volts', 'flagged');
  expect((await dap.step('continue')).frame.name).toContain('‹topic/p›');
  project.write({ 'sub.ditamap': project.read('sub.ditamap').replace('230 V', '110 V') });
  expect((await dap.stopped()).reason).toBe('reload');
  expect(await dap.evaluate('string()')).toBe('"Plug in at 110 V."');
  expect(await dap.trail()).toHaveLength(1);
});

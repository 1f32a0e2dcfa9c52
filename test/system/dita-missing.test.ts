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

test('of two conrefs to one target, :follow takes the copy that stands at the asked line', async () => {
  const project = missingContent();
  const twice = `<section><note conref="lib.dita#lib/hot"/></section><!--@shown-->
    <draft-comment><note conref="lib.dita#lib/hot"/></draft-comment><!--@hidden-->`;
  project.write({ 'use.dita': project.read('use.dita').replace(/<body>.*<\/body>/s, `<body>\n${twice}\n</body>`) });
  const dap = await stoppedInTopic(project, { home: '/usr/share/dita-ot' });
  const followNote = (marker) => {
    const { line } = project.marker(marker);
    return dap.evaluate(
      `:follow use.dita:${line}:${project.read('use.dita').split('\n')[line - 1].indexOf('<note') + 1}`,
    );
  };
  expect(await followNote('shown')).toMatch(/^\/topic\/body\/section\/note .* is in the result/);
  expect(await followNote('hidden')).toMatch(/^\/topic\/body\/draft-comment\/note .* is not in the result/);
});

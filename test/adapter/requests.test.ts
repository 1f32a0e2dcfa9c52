import { expect, test } from 'vitest';
import { debug } from '../support/dap-client';
import { neverEnding } from '../support/processes';
import { files, result, sequence } from './fixture';

test('pause is answered before its stop, and terminate ends the run', async () => {
  const dap = await debug({ ...files, 'main.xsl': neverEnding });
  await dap.event('output', ({ output }) => output.includes('begun'));
  await dap.request('pause', { threadId: 1 });
  expect((await dap.stopped()).reason).toBe('pause');
  expect(sequence(dap).slice(-3)).toEqual(['pause', '*stopped', 'stackTrace']);
  await dap.request('terminate');
  await dap.event('terminated');
  expect(dap.events('exited')).toHaveLength(1);
});

test('restart takes new attributes, and tells the editor that the old stop is over', async () => {
  const dap = await debug(files, { breakAt: ['entry'] });
  await dap.stopped();
  dap.project.write({ 'other.xml': '<items><item name="other"/></items>' });
  await dap.request('restart', { arguments: dap.attributes({ xml: 'other.xml' }) });
  await dap.event('continued');
  await dap.stopped();
  expect((await dap.finish()).result).toBe('<list><entry><b>other</b></entry></list>');
  expect(dap.events('exited')).toEqual([{ exitCode: 0 }]);
});

test('cancel ends a long evaluation, and the run is unharmed', async () => {
  const dap = await debug(files, { breakAt: ['list'] });
  await dap.stopped();
  const expression = 'some $a in 1 to 100000, $b in 1 to 100000 satisfies $a + $b lt 0';
  const evaluation = dap.send('evaluate', { expression });
  await dap.request('cancel', { requestId: dap.lastSeq });
  expect(await evaluation).toMatchObject({ success: false, message: 'cancelled' });
  expect(await dap.evaluate('1 + 1')).toBe('2');
  expect((await dap.finish()).result).toBe(result);
});

test('a node links to its line', async () => {
  const dap = await debug(files, { breakAt: ['entry'] });
  await dap.stopped();
  const { valueLocationReference } = await dap.evaluateFully('.');
  const { source, line } = await dap.request('locations', { locationReference: valueLocationReference });
  expect({ file: source.path, line }).toEqual(dap.project.marker('first'));
});

test('modules and the written result are announced', async () => {
  const dap = await debug(files, { launch: { output: 'out.xml' } });
  await dap.finish();
  const source = (name: string) => ({ name, path: dap.project.path(name) });
  expect(dap.events('loadedSource')).toEqual([{ reason: 'new', source: source('main.xsl') }]);
  expect(await dap.request('loadedSources')).toEqual({ sources: [source('main.xsl')] });
  expect(dap.events('xslt/wrote')).toEqual([{ source: source('out.xml'), principal: true }]);
});

test('completions follow the cursor over several lines', async () => {
  const dap = await debug(files, { breakAt: ['entry'] });
  await dap.stopped();
  const { targets } = await dap.request('completions', { text: 'concat(\n  $the, 1)', line: 2, column: 7 });
  expect(targets).toContainEqual({ label: '$the-name', type: 'variable', start: 11, length: 4 });
});

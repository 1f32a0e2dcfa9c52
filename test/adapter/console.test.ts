import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { debug, stylesheet } from '../support/dap-client';

const modules = ['lib/one.xsl', 'lib/two.xsl', 'lib/thrée 3.xsl'];
const pattern = "*[contains(@class, ' a very long list of tokens ') or not(@class) or @outputclass = 'other']";
const files = {
  ...Object.fromEntries(modules.map((name) => [name, stylesheet('')])),
  'main.xsl': stylesheet(`${modules.map((name) => `<xsl:import href="${name}"/>`).join('')}
<xsl:template match="/"><xsl:apply-templates mode="contents"/></xsl:template>
<xsl:template match="${pattern}" mode="contents"><out/></xsl:template><!--@stop-->`),
  'in.xml': '<r/>',
};

test('the files that were read are one group, Locals comes first, and no line goes on from a result', async () => {
  const dap = await debug(files, { breakAt: ['stop'] });
  const { frame } = await dap.stopped();
  expect(frame.name).toMatch(/^match=".{49}…" mode="contents"$/);
  expect((await dap.scopes())[0].name).toBe('Locals');
  expect(dap.events('output').slice(-3)).toMatchObject([
    { output: 'Read 5 files\n', group: 'startCollapsed' },
    { output: expect.stringMatching(/^Read main.xsl\n(Read .*\n){4}$/) },
    { group: 'end' },
  ]);
  await dap.finish();
  await dap.request('restart');
  await dap.stopped();
  expect(
    dap
      .events('output')
      .map(({ output }) => output)
      .join(''),
  ).toContain('<out/>\nStarting');
});

test('for our extension, only warnings have their colour, paths can be linked, and the result is not printed', async () => {
  const first = await debug(files, { launch: { debug: false } });
  await first.finish();
  const { project } = first;
  const hints = {
    workspaceFolder: project.folder,
    opensResult: true,
    hasShortFrameNames: true,
    warnings: ['Something is left out.'],
  };
  const dap = await debug(project, { launch: { __vscode: hints }, breakAt: ['stop'] });
  expect((await dap.stopped()).frame.name).toBe('*[contain… contents');
  expect(await dap.finish()).toMatchObject({ result: '', console: 'Warning: Something is left out.\n' });
  expect(dap.events('xslt/result')).toEqual([{ text: '<out/>' }]);
  const log = dap
    .events('output')
    .map(({ output }) => output)
    .join('');
  expect(log).toContain('Read ./lib/one.xsl\n');
  expect(log).toContain(`Read ${pathToFileURL(project.path(modules[2]))}\n`);
});

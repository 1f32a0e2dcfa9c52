import { expect, test } from 'vitest';
import { besideSecrets, expectReadsConfined, expectRefusal } from '../mcp/confined';
import { startMcp } from '../support/mcp-client';
import { Project } from '../support/project';

test('on Java, nothing is read outside the roots', () => expectReadsConfined('saxon-java'));

test('on Java, a stylesheet cannot have a class loaded', async () => {
  const { launch } = await besideSecrets('saxon-java');
  const sort = `<xsl:template match="/"><xsl:value-of select="sort(('b', 'a'), 'http://saxon.sf.net/collation?class=java.lang.Object')"/></xsl:template>`;
  expectRefusal(await launch(sort), '--allow-commands');
});

test("DocBook's DTD and stylesheets are read through the system's catalog", async () => {
  const { project, launch } = await besideSecrets('saxon-java');
  project.write({
    'inside/in.xml': `<!DOCTYPE article PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd">
<article><title>A&mdash;B</title><para/></article>`,
    'inside/custom.xsl': `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
<xsl:import href="http://docbook.sourceforge.net/release/xsl/current/html/docbook.xsl"/></xsl:stylesheet>`,
  });
  const answer = await launch('', { stylesheet: 'custom.xsl' });
  expect(answer).toMatchObject({ status: 0, result: expect.stringMatching(/<title>A.+B<\/title>/) });
  expect(answer.refusals).toBeUndefined();
});

test('one call explains a failed Schematron assertion', async () => {
  const project = Project.copyOf('..', 'shared', 'faults', 'sch-order');
  const { call } = await startMcp(project.folder);
  const stop = await call('launch', { config: { stylesheet: 'rules.sch', xml: 'order.xml' }, filters: ['assertion'] });
  expect(stop).toMatchObject({
    state: 'stopped',
    file: project.path('amounts.sch'),
    line: 3,
    text: expect.stringContaining('T-1'),
  });
  expect(stop.why).toMatch(/order\.xml:3.*@currency|@currency.*order\.xml:3/s);
  expect(await call('resume')).toMatchObject({ state: 'ended', status: 3, checks: [{ id: 'T-1', status: 'failed' }] });
});

// Whatever the user does at a stop, every run on SaxonJS sees the world that the first one saw.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { map } from '../dotnet/map';
import { debug, Project, stylesheet } from '../support/dap-client';
import { checkMixes } from '../support/disturbances';

const COUNTER = 'var last = 0; function Next(label) { Console.WriteLine("call " + label); return ++last; }';
const BODY = `<xsl:variable name="late" select="u:Next('late')"/>
<xsl:template match="/">
  <xsl:for-each select="order/line">
    <xsl:value-of select="concat(document('codes.xml')/codes/@prefix, @sku, u:Next(string(@sku)))"/>
    <xsl:message>passed</xsl:message><!--@stop-->
    <xsl:text>;</xsl:text>
  </xsl:for-each>
  <xsl:value-of select="$late"/>
</xsl:template>`;

test('no mix of steps, questions, watches and edits changes the result, or calls a script again', async () => {
  const files = { ...map(COUNTER, BODY, 'JScript'), 'codes.xml': '<codes prefix="#"/>' };
  await checkMixes(async (disturb) => {
    const project = Project.create(files);
    const dap = await debug(project, { breakAt: ['stop'] });
    await disturb(dap);
    const { result, console } = await dap.finish();
    await dap.close();
    project.remove();
    // .NET computes a global before the first rule.
    expect(result).toBe('#A2;#B3;#C4;1');
    expect(console.match(/^(call \w+|passed)$/gm)?.join()).toBe('call late,call A,passed,call B,passed,call C,passed');
  });
});

test('a question is answered from the stylesheet that the run has read, at the lines of the edited one', async () => {
  const main = stylesheet(`<xsl:template name="xsl:initial-template">
  <xsl:value-of select="12 + 7"/><!--@sum-->
  <xsl:text> per cent</xsl:text>
  <xsl:text>.</xsl:text><!--@stop-->
</xsl:template>`);
  const dap = await debug({ 'main.xsl': main }, { breakAt: ['stop'], initialize: { supportsInvalidatedEvent: true } });
  await dap.stopped();
  const edited = main.replace('<xsl:template', '\n\n\n<xsl:template').replace('12 + 7', '12 + 8');
  const source = { path: dap.project.path('main.xsl') };
  await dap.request('xslt/edited', { source, text: edited });
  expect(await dap.event('xslt/changed')).toMatchObject({ source });
  // An editor moves its cursor to a frame that it reads anew, which must not happen while the user types.
  expect(dap.events('invalidated')).toEqual([]);
  dap.project.write({ 'main.xsl': edited });
  await dap.request('xslt/edited', { source });
  expect(await dap.event('invalidated')).toEqual({ areas: ['stacks'] });

  const { line } = dap.project.marker('sum');
  expect(await dap.evaluate(':output')).toBe('19 per cent');
  expect(await dap.evaluate(':origin 19')).toContain(`main.xsl:${line} `);
  expect((await dap.request('xslt/originAt', { offset: 0 })).origin.stack[0].line).toBe(line);
  fs.rmSync(source.path);
  expect(await dap.evaluate(':origin per')).toContain('is written by xsl:text');
});

// Stops under real build tools, whose files are the same as without us.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { debugBuild, expectSameAs, plainBuild, saxonCommand } from '../java/builds';
import { saxonClasspath } from '../java/saxon';
import { Project, stylesheet } from '../support/dap-client';

test("Maven's xml-maven-plugin, on the sample", async () => {
  const project = Project.copyOf('samples', 'maven');
  const { command } = JSON.parse(project.read('.vscode/launch.json')).configurations[0];
  const plain = await plainBuild(project, command);
  expect(plain.files[path.join('target', 'generated-resources', 'xml', 'xslt', 'hotel.xml')], plain.stdout).toContain(
    '880.00',
  );
  const dap = await debugBuild(project, command, { launch: { xml: 'src/xml/hotel.xml', stopOnEntry: true } });
  expect((await dap.stopped()).reason).toBe('entry');
  await dap.setBreakpoints('src/xslt/invoice.xsl', [project.lineOf('src/xslt/invoice.xsl', '<line')]);
  await dap.step('continue');
  expect(await dap.evaluate('$amount || $currency')).toBe('"880GBP"');
  expect((await dap.stack()).at(-1)?.name).toBe('invoice.xsl on hotel.xml');
  const { item } = await dap.variables('Context');
  const place = await dap.request('locations', { locationReference: item.valueLocationReference });
  expect(place).toMatchObject({ source: { path: project.path('src/xml/hotel.xml') }, line: 2 });
  expect(await dap.trail()).toEqual([]);
  const { result, console } = await expectSameAs(plain, dap);
  expect(result).toContain('BUILD SUCCESS');
  expect(console).toContain('2 × src/xslt/invoice.xsl');
});

test("Ant's xslt task, with its catalog, its typed parameters and a log of every variable", async () => {
  const project = Project.create({
    'build.xml': `<project default="pages"><target name="pages">
  <xslt in="in.xml" out="out.xml" style="main.xsl" classpath="${saxonClasspath().join(path.delimiter)}">
    <factory name="net.sf.saxon.TransformerFactoryImpl"/>
    <param name="copies" expression="3" type="INT"/>
    <xmlcatalog><dtd publicId="-//Shop//EN" location="grammars/shop.dtd"/><entity publicId="urn:lib" location="lib.xsl"/></xmlcatalog>
  </xslt>
</target></project>`,
    'grammars/shop.dtd': '<!ATTLIST r unit CDATA "kg">',
    'in.xml': '<!DOCTYPE r PUBLIC "-//Shop//EN" "elsewhere.dtd"><r/>',
    'main.xsl': stylesheet('<xsl:import href="urn:lib"/><xsl:param name="copies"/>'),
    'lib.xsl': stylesheet(`<xsl:template match="r">
  <xsl:variable name="label" select="$copies * 2 || @unit"/>
  <xsl:message select="'labelled', $label"/>
  <xsl:value-of select="$label"/><!--@here-->
</xsl:template>`),
  });
  const plain = await plainBuild(project, ['ant']);
  expect(plain.files['out.xml'], plain.stdout + plain.stderr).toBe('6kg');
  const dap = await debugBuild(project, ['ant'], { breakAt: ['here'], launch: { logLevel: 'traceall' } });
  expect((await dap.stopped()).at).toBe('here');
  expect(await dap.evaluate('$copies instance of xs:integer')).toBe('true');
  const { result, console, stderr } = await expectSameAs(plain, dap);
  expect(console).toContain('$label = "6kg"');
  expect((result + stderr + console).match(/labelled 6kg/g)).toHaveLength(1);
});

test.for(['', 'run-as="external"'])('XSpec stops in the stylesheet under test (%s)', async (runAs) => {
  const xspec = execFileSync(packagePath('.ci', 'install-xspec'), { encoding: 'utf8' }).trim();
  const project = Project.create({
    'main.xsl': stylesheet(`<xsl:template match="word">
  <b><xsl:value-of select="upper-case(.)"/></b><!--@here-->
</xsl:template>`),
    'main.xspec': `<x:description xmlns:x="http://www.jenitennison.com/xslt/xspec" stylesheet="main.xsl" ${runAs}>
  <x:scenario label="a word"><x:context><word>tea</word></x:context><x:expect label="is loud"><b>TEA</b></x:expect></x:scenario>
</x:description>`,
  });
  // These are the steps of xspec.sh, which the jar does not have. The report's date is left out.
  const script = `set -e; "$@" -s:main.xspec -xsl:"$0/src/compiler/compile-xslt-tests.xsl" -o:compiled.xsl
"$@" -xsl:compiled.xsl -it:{http://www.jenitennison.com/xslt/xspec}main | sed 's/date="[^"]*"//' > report.xml`;
  const command = ['sh', '-c', script, xspec, ...saxonCommand([])];
  const plain = await plainBuild(project, command);
  expect(plain.files['report.xml'], plain.stderr).toContain('successful="true"');
  const dap = await debugBuild(project, command, { breakAt: ['here'] });
  expect((await dap.stopped()).at).toBe('here');
  expect(await dap.evaluate('string()')).toBe('"tea"');
  expect((await dap.stack()).at(-1)?.name).toBe('compiled.xsl');
  expect(await dap.trail()).toEqual([]);
  const { console, stderr } = await expectSameAs(plain, dap);
  expect(stderr).toBe(plain.stderr);
  expect(console).not.toContain('Warning');
});

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { filesUnder } from '../../src/files';
import { plainSaxon } from '../java/plain-saxon';
import { saxonClasspath } from '../java/saxon';
import { debug, Project, stylesheet, transform } from '../support/dap-client';

const INITIALIZERS = `import net.sf.saxon.Configuration;
import net.sf.saxon.s9api.*;
public class Init implements net.sf.saxon.lib.Initializer {
  public void initialize(Configuration config) {
    new Processor(config).registerExtensionFunction(new ExtensionFunction() {
      public QName getName() { return new QName("urn:f", "hello"); }
      public SequenceType[] getArgumentTypes() { return new SequenceType[0]; }
      public XdmValue call(XdmValue[] args) { return new XdmAtomicValue("hello"); }
    });
  }
  public static class Failing implements net.sf.saxon.lib.Initializer {
    public void initialize(Configuration config) { throw new IllegalStateException("no licence"); }
  }
}`;

const CONFIG = `<configuration edition="HE" xmlns="http://saxon.sf.net/ns/configuration">
<global defaultCollation="http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive" xInclude="true"/>
<serialization indent="yes"/>
</configuration>`;

const start = (body: string) =>
  stylesheet(`<xsl:template name="xsl:initial-template">\n${body}<!--@stop-->\n</xsl:template>`);

test('initializers register their functions, and say why they cannot', async () => {
  const body = `<out><xsl:value-of use-when="function-available('f:hello')" select="f:hello()"/></out>`;
  const project = Project.create({ 'Init.java': INITIALIZERS, 'main.xsl': start(body) });
  execFileSync('javac', [
    '-cp',
    saxonClasspath().join(path.delimiter),
    '-d',
    project.path('classes'),
    project.path('Init.java'),
  ]);
  const launch = (...initializers: string[]) => ({ classpath: [...saxonClasspath(), 'classes'], initializers });
  const dap = await debug(project, { launch: launch('Init'), breakAt: ['stop'] });
  await dap.stopped();
  expect(await dap.evaluate('f:hello()')).toBe('"hello"');
  expect((await dap.finish()).result).toBe('<out>hello</out>');
  for (const [name, message] of [
    ['Absent', 'The class Absent in "initializers" is not on the "classpath"'],
    ['Init$Failing', 'The initializer Init$Failing has failed: java.lang.IllegalStateException: no licence'],
  ]) {
    const { stderr, exitCode } = await transform(project, launch(name));
    expect([stderr, exitCode]).toEqual([expect.stringContaining(message), 2]);
  }
});

test.each(['12', '10', '13'])("Saxon %s's configuration file gives the result of its command line", async (version) => {
  const project = Project.create({
    'config.xml': CONFIG,
    'wrong.xml': CONFIG.replace('<serialization', '<serialisation'),
    'whole.xml': '<w xmlns:xi="http://www.w3.org/2001/XInclude"><xi:include href="part.xml"/></w>',
    'part.xml': '<p/>',
    'main.xsl': start(`<out><a same="{'a' = 'A'}" parts="{count(doc('whole.xml')//p)}"/></out>`),
  });
  const launch = { classpath: saxonClasspath(version), saxonConfig: 'config.xml' };
  const dap = await debug(project, { launch, breakAt: ['stop'] });
  await dap.stopped();
  expect(await dap.evaluate("name(document('whole.xml')/*/*)")).toBe('"p"');
  expect((await dap.finish()).result).toBe(
    await plainSaxon(['-config:config.xml', '-xsl:main.xsl', '-it'], project.folder, version),
  );
  if (version !== '12') return;
  const { stderr, exitCode } = await transform(project, { ...launch, saxonConfig: 'wrong.xml' });
  expect([stderr, exitCode]).toEqual([
    expect.stringMatching(/Saxon cannot use "saxonConfig", .*wrong.xml: .*serialisation/),
    2,
  ]);
});

test('a jar that looks like Saxon-PE is used where it is, and never copied', async () => {
  const [saxon, ...others] = saxonClasspath();
  const entries = unzipSync(fs.readFileSync(saxon), { filter: ({ name }) => !/^META-INF\/[^/]+$|\/$/.test(name) });
  const jar = zipSync(
    { ...entries, 'com/saxonica/config/ProfessionalConfiguration.class': new Uint8Array() },
    { level: 0 },
  );
  const project = Project.create({ 'saxon-pe.jar': jar, 'main.xsl': start('<out/>') });
  const env = { XSLT_DAP_CACHE: project.path('cache') };
  const dap = await debug(project, { launch: { classpath: ['saxon-pe.jar', ...others] }, breakAt: ['stop'], env });
  await dap.stopped();
  expect(await dap.finish()).toMatchObject({ result: '<out/>', console: expect.stringContaining('Saxon-PE 12') });
  expect(
    filesUnder(project.path('cache'))
      .map((file) => path.basename(file))
      .filter((name) => /\.(jar|jsa)$/.test(name)),
  ).toEqual(['host.jar']);
});

test("a module in a jar opens in the editor and takes breakpoints, and XHTML's DTD comes from Saxon's own jars", async () => {
  const base = stylesheet(
    '<xsl:template match="/">\n<out><xsl:value-of select="., doc(\'words.xml\')"/></out>\n</xsl:template>',
  );
  const catalog =
    '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:example:base" uri="../../lib/base.xsl"/></catalog>';
  const entries = { 'lib/base.xsl': base, 'lib/words.xml': '<w>tea</w>', 'org/xmlresolver/catalog.xml': catalog };
  const files = {
    'lib.jar': zipSync(Object.fromEntries(Object.entries(entries).map(([name, text]) => [name, strToU8(text)]))),
    'in.xml': `<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd"><p>caf&eacute;</p>`,
    'main.xsl': stylesheet('').replace('<xsl:output', '<xsl:import href="urn:example:base"/>$&'),
  };
  const dap = await debug(files, {
    launch: { classpath: [...saxonClasspath(), 'lib.jar'], stopOnEntry: true },
    env: { XML_CATALOG_FILES: '' },
  });
  const { source } = (await dap.stopped()).frame;
  expect(source?.name).toContain('base.xsl');
  expect((await dap.request('source', { source, sourceReference: source?.sourceReference })).content).toBe(base);
  const { breakpoints } = await dap.request('setBreakpoints', { source, breakpoints: [{ line: 6 }] });
  expect(breakpoints[0].verified).toBe(true);
  expect(await dap.step('continue')).toMatchObject({ reason: 'breakpoint', frame: { line: 6 } });
  expect((await dap.finish()).result).toBe('<out>café tea</out>');
});

test('auto runs on Java a valid stylesheet that SaxonJS refuses, and keeps the error of an invalid one', async () => {
  const valid =
    '<xsl:variable name="on" as="Q{http://www.w3.org/2001/XMLSchema}boolean" select="true()" static="yes"/>';
  const env = { SAXON_HOME: path.dirname(saxonClasspath()[0]) };
  const run = async (declaration: string, launch = {}) =>
    (
      await debug(
        {
          'main.xsl': start('<out><xsl:value-of select="$on"/></out>')
            .replace('<xsl:template', `${declaration}$&`)
            .replace(/ xmlns:xs="[^"]*"|xs (?=f map)/g, ''),
        },
        { env, launch },
      )
    ).finish();
  const { result, console } = await run(valid);
  expect(result).toBe('<out>true</out>');
  expect(console).toMatch(/Engine: saxon-java .*because SaxonJS refuses this valid stylesheet/);
  expect((await run(valid, { engine: 'saxonjs' })).exitCode).toBe(1);
  const invalid = await run('<xsl:param name="on"/><xsl:template name="t"/><xsl:template name="t"/>');
  expect(invalid).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('XTSE0660') });
  expect(invalid.console).not.toContain('saxon-java');
});

test('the packages that a configuration file lists are used, and stop', async () => {
  const xslt = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
  const files = {
    'config/saxon.xml': `<configuration xmlns="http://saxon.sf.net/ns/configuration" edition="HE"><xsltPackages>
<package name="urn:lib" version="1.0" sourceLocation="../lib.xsl" priority="2"/>
<package name="urn:lib" version="1.0" sourceLocation="outranked.xsl" priority="1"/><package name="urn:gone" version="1.0" sourceLocation="gone.xsl"/>
</xsltPackages></configuration>`,
    'lib.xsl': `<xsl:package name="urn:its-own-name" package-version="1.0" version="3.0" ${xslt}>
<xsl:template name="greet" visibility="public"><hello/></xsl:template><!--@greet-->
</xsl:package>`,
    'main.xsl': stylesheet(
      '<xsl:use-package name="urn:lib"/><xsl:template name="xsl:initial-template"><xsl:call-template name="greet"/></xsl:template>',
    ),
  };
  const dap = await debug(files, {
    launch: { classpath: saxonClasspath(), saxonConfig: 'config/saxon.xml' },
    breakAt: ['greet'],
  });
  expect((await dap.stopped()).at).toBe('greet');
  expect((await dap.finish()).result).toBe('<hello/>');
});

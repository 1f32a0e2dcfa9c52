// Stops in builds whose processor is not Saxon 10 or later. Each real processor is the oracle for its own copy.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { application, debugBuild, expectSameAs, plainBuild } from '../java/builds';
import { DapClient, Project } from '../support/dap-client';
import { startProcess } from '../support/executable';

const python = execFileSync(packagePath('.ci', 'install-python'), { encoding: 'utf8' }).trim();
const xslt3 = packagePath('node_modules', 'xslt3', 'xslt3.js');
const SAME = /The copy gives the same (\d+ results|result) as/;

const xslt = (body: string, version = '1.0') =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f" exclude-result-prefixes="f">
${body}
</xsl:stylesheet>`;
const main = (top = '', more = '') =>
  xslt(`${top}<xsl:param name="rate"/><xsl:param name="name"/><xsl:param name="flag"/><xsl:output indent="yes"/>
<xsl:template match="r">
  <xsl:variable name="total" select="$rate * count(i)"/>
  <out total="{$total}" name="{$name}" flag="{not($flag)}" added="{@added}"><!--@here-->
    <xsl:apply-templates/>${more}
  </out>
</xsl:template>`);
const SOURCE = '<?xml version="1.0"?>\n<r\n  a="1">\n<i>é</i><i>b</i></r>';
const LIBRARY = xslt('<xsl:template match="i">\n<b><xsl:value-of select="."/></b><!--@library-->\n</xsl:template>');
const basics = { 'main.xsl': main(), 'in.xml': SOURCE };

/** Stops once at a marker, asks there, and checks that the build is unchanged and the copy equal. */
async function stopIn(project: Project, command: string[], marker: string, asked: Record<string, string>, launch = {}) {
  const plain = await plainBuild(project, command);
  expect(plain.status, plain.stderr).toBe(0);
  const dap = await debugBuild(project, command, { breakAt: [marker], launch });
  expect((await dap.stopped()).at).toBe(marker);
  for (const [xpath, value] of Object.entries(asked)) expect(await dap.evaluate(xpath), xpath).toBe(value);
  await dap.setBreakpoints(project.marker(marker).file, []);

  const outcome = await expectSameAs(plain, dap);
  expect(outcome.console).toMatch(SAME);
  expect([outcome.result, outcome.stderr]).toEqual([plain.stdout, plain.stderr]);
  return outcome;
}

/** Like `stopIn`, at a line of a real stylesheet, for a build whose output holds times. */
async function stopInReal(project: Project, command: string[], file: string, text: string) {
  const plain = await plainBuild(project, command);
  expect(plain.status, plain.stdout + plain.stderr).toBe(0);
  const dap = new DapClient(project);
  await dap.initialize();
  await dap.launch({ stylesheet: undefined, xml: undefined, command });
  await dap.setBreakpoints(file, [project.lineOf(file, text)]);
  await dap.request('configurationDone');
  expect((await dap.stopped()).reason).toBe('breakpoint');
  await dap.setBreakpoints(file, []);
  return { plain, dap };
}

describe('JAXP', () => {
  const on = (kind: string, ...jars: string[]) => {
    const command = application('JaxpSources', [kind], null);
    const at = command.indexOf('-cp') + 1;
    return command.with(at, [command[at], ...jars.map((jar) => `/usr/share/java/${jar}.jar`)].join(path.delimiter));
  };
  const files = {
    'main.xsl': main('<xsl:import href="app:lib.xsl"/>', `<xsl:copy-of select="document('app:more.xml')"/>`),
    'lib.xsl': LIBRARY,
    'more.xml': '<more/>',
    'in.xml': SOURCE,
  };

  test.for([
    ...['file', 'memory', 'dom', 'sax', 'handler'].map((kind) => ['XSLTC', kind]),
    ...['file', 'sax', 'handler'].map((kind) => ['Xalan', kind, 'xalan2', 'serializer']),
    ['Saxon 6', 'file', 'saxon'],
    ['Saxon 9', 'file', 'Saxon-HE'],
  ])('%s, through a %s', async ([title, kind, ...jars]) => {
    const asked = { 'concat($name, not($flag), @added)': `"it'strue${kind === 'dom' ? 'yes' : ''}"` };
    const { console } = await stopIn(Project.create(files), on(kind, ...jars), 'here', asked);
    expect(console).toContain(`same result as ${title}\n`);
    expect(console).toMatch(kind === 'memory' ? /1 × a stylesheet in memory/ : /1 × main.xsl, /);
    expect(console).not.toContain('Warning');
  });

  test("a module from the program's resolver stops in the user's file, and the recording replays", async () => {
    const project = Project.create(files);
    const elsewhere = Project.create();
    const record = elsewhere.path('run.xsltrec');
    await stopIn(project, on('memory'), 'library', { 'string($rate)': '"1500000"' }, { record });
    project.remove();
    const replayed = await startProcess(
      process.execPath,
      [packagePath('bin', 'xslt-dap.js'), 'run', '--replay', record],
      { cwd: elsewhere.folder },
    ).finished;
    expect(replayed.stdout.replace(/\s+/g, ''), replayed.stderr).toContain(
      'total="3000000"name="it\'s"flag="true"added=""><b>é</b><b>b</b><more/>',
    );
  });

  test('a Java method with effects is not called again: the copy ends there, and says why', async () => {
    const call = `<xsl:value-of xmlns:file="xalan://java.io.File" select="file:createNewFile(file:new('made'))"/>`;
    const project = Project.create({ ...basics, 'main.xsl': main('', call) });
    const plain = await plainBuild(project, on('file'));
    const dap = await debugBuild(project, on('file'), { breakAt: ['here'] });
    expect(await dap.trail()).toEqual(['here']);
    expect((await expectSameAs(plain, dap)).console).toMatch(/java\.io\.File\.\w+, whose answer XSLTC does not tell/);
  });

  test("Ant's junitreport, in the stylesheet from its own jar", async () => {
    const project = Project.create({
      'build.xml':
        '<project default="r"><target name="r"><junitreport todir="."><fileset dir="." includes="TEST-*.xml"/><report todir="html"/></junitreport></target></project>',
      'TEST-a.xml': `<testsuite name="shop.CartTest" tests="2" failures="1" errors="0" skipped="0" time="1.5"><properties><property name="p" value="a'b"/></properties>
<testcase classname="shop.CartTest" name="adds" time="0.25"/><testcase classname="shop.CartTest" name="fails" time="1.25"><failure message="a &lt; b" type="E">trace\nmore</failure></testcase></testsuite>`,
    });
    const entry = 'org/apache/tools/ant/taskdefs/optional/junit/xsl/junit-frames.xsl';
    execFileSync('jar', ['xf', '/usr/share/ant/lib/ant-junit.jar', entry], { cwd: project.folder });
    const { plain, dap } = await stopInReal(project, ['ant'], entry, '<xsl:variable name="testCount"');
    expect(await dap.evaluate('sum(testsuite/@tests)')).toBe('2');

    expect((await expectSameAs(plain, dap)).console).toMatch(/The copy gives the same \d\d results as/);
  });

  test('FOP with -xml and -xsl', async () => {
    const project = Project.create({
      'in.xml': SOURCE,
      'main.xsl':
        xslt(`<xsl:param name="title"/><xsl:template match="r"><root xmlns="http://www.w3.org/1999/XSL/Format">
<layout-master-set><simple-page-master master-name="p"><region-body/></simple-page-master></layout-master-set><xsl:comment>no</xsl:comment>
<page-sequence master-reference="p"><flow flow-name="xsl-region-body">
<block><xsl:value-of select="concat($title, 1500000 * count(i))"/></block><!--@here-->
</flow></page-sequence></root></xsl:template>`),
    });
    const command = 'fop -xml in.xml -xsl main.xsl -param title Sum -txt out.txt'.split(' ');
    const { plain, dap } = await stopInReal(project, command, 'main.xsl', '@here');
    expect(await dap.evaluate('$title')).toBe('"Sum"');

    expect((await expectSameAs(plain, dap)).console).toMatch(SAME);
  });
});

describe('xsltproc', () => {
  test('DocBook XSL under make, by its public URL', async () => {
    const project = Project.create({
      Makefile:
        'book.html: book.xml\n\txsltproc --nonet --xinclude --stringparam section.autolabel 1 -o $@ custom.xsl $<\n',
      'custom.xsl': xslt(`<xsl:import href="http://docbook.sourceforge.net/release/xsl/current/html/docbook.xsl"/>
<xsl:template match="emphasis">\n<em><xsl:apply-templates/></em><!--@here-->\n</xsl:template>`),
      'book.xml': `<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd">
<book><title>Tea&mdash;time</title><xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="one.xml"/></book>`,
      'one.xml': `<chapter id="c"><title>One</title><section><title>Pots</title><para>See <xref linkend="c"/>, <emphasis>now</emphasis>.<footnote><para>Hot</para></footnote>
<ulink url="a b/é.html">x</ulink></para><itemizedlist spacing="compact"><listitem><para>a</para></listitem></itemizedlist><screen> a\n  b</screen></section></chapter>`,
    });
    const { console } = await stopIn(project, ['make'], 'here', { 'concat(., $section.autolabel)': '"now1"' });
    expect(console).toContain('1 × custom.xsl\n');
  });

  test('standard input and output, a parameter that is XPath, and a search path', async () => {
    const project = Project.create({
      ...basics,
      'main.xsl': main('<xsl:import href="lib.xsl"/>'),
      'shared/lib.xsl': LIBRARY,
    });
    const script = `xsltproc --path shared --param rate 'count(//i) * 750000' -stringparam name -o main.xsl - <in.xml 2>&1 | cat`;
    await stopIn(project, ['sh', '-c', script], 'library', { 'concat($rate, $name)': '"1500000-o"' });
  });

  test('an error stops in the words of xsltproc, also after calls that were of no interest', async () => {
    const failing = main(
      '',
      '<xsl:if test="@bad">\n<xsl:message terminate="yes">too bad</xsl:message><!--@fails-->\n</xsl:if>',
    );
    const project = Project.create({ ...basics, 'main.xsl': failing, 'bad.xml': '<r bad=""/>' });
    const command = ['sh', '-c', 'for f in in in in bad; do xsltproc -o $f.out main.xsl $f.xml; done'];
    const plain = await plainBuild(project, command);
    const dap = await debugBuild(project, command, { filters: ['uncaught'] });
    expect(await dap.stopped()).toMatchObject({ at: 'fails', reason: 'exception' });
    expect((await dap.request('exceptionInfo', { threadId: 1 })).description).toContain(plain.stderr.trim());

    expect((await expectSameAs(plain, dap)).console).toContain('4 × main.xsl');
  });

  test('a copy that differs says so at its first stop, with the first difference', async () => {
    const project = Project.create({
      ...basics,
      'in.xml': '<!DOCTYPE r SYSTEM "r.dtd"><r/>',
      'r.dtd': '<!ATTLIST r added CDATA "by default">',
    });
    const dap = await debugBuild(project, ['xsltproc', '--novalid', 'main.xsl', 'in.xml'], { breakAt: ['here'] });
    const difference = 'at /out/@added of the result it has "added=\\"by default\\"", and the build has "added=\\"\\""';
    expect((await dap.stopped()).text).toContain(difference);
    expect((await dap.stack()).at(-1)?.name).toContain('differs');

    expect((await dap.finish()).console).toContain(difference);
  });
});

describe('Python', () => {
  const lxml = `from lxml import etree
import sys
calls = []
def count(context, nodes):
    calls.append(1)
    return len(calls)
class Resolver(etree.Resolver):
    def resolve(self, url, public, context):
        if url.startswith('app:'):
            return self.resolve_string(open(url[4:], 'rb').read(), context)
parser = etree.XMLParser()
parser.resolvers.add(Resolver())
etree.FunctionNamespace('urn:f')['shout'] = lambda context, text: text.upper()
transform = etree.XSLT(etree.parse('main.xsl', parser), extensions={('urn:f', 'count'): count})
source = etree.parse('in.xml')
source.getroot().set('added', sys.argv[1])
print(transform(source, rate='750000 * 2', name=etree.XSLT.strparam('a"b\\'c')), len(calls), getattr(sys, 'customized', False))`;
  const files = {
    'main.xsl': main(
      '<xsl:import href="app:lib.xsl"/>',
      `<xsl:value-of select="concat(f:count(i), f:count(i), f:shout('a'))"/><xsl:if test="@added = 'bad'">
<xsl:message terminate="yes">too bad</xsl:message><!--@fails--></xsl:if>`,
    ),
    'lib.xsl': LIBRARY,
    'in.xml': SOURCE,
    'app.py': lxml,
    'own/sitecustomize.py': 'import sys\nsys.customized = True',
  };

  test("lxml, with a changed tree, a resolver, extension functions and the user's sitecustomize", async () => {
    const command = ['sh', '-c', 'PYTHONPATH=$PYTHONPATH:own "$0" -B app.py yes', python];
    const { result } = await stopIn(Project.create(files), command, 'library', {
      'concat($rate, ../@added, string-length($name))': '"1500000yes5"',
    });
    expect(result).toMatch(/12A<\/out>\s+2 True/);
  });

  test("an error of lxml stops, and the program's traceback is its own", async () => {
    const project = Project.create(files);
    const plain = await plainBuild(project, [python, 'app.py', 'bad']);
    const dap = await debugBuild(project, [python, 'app.py', 'bad'], { filters: ['uncaught'] });
    expect((await dap.stopped()).reason).toBe('exception');

    expect((await expectSameAs(plain, dap)).stderr).toContain(plain.stderr);
  });

  test('saxonche, with typed parameters, and a source from a file and from memory', async () => {
    const project = Project.create({
      ...basics,
      'main.xsl': main().replace('"1.0"', '"3.0"'),
      'app.py': `from saxonche import *
with PySaxonProcessor(license=False) as saxon:
    run = saxon.new_xslt30_processor().compile_stylesheet(stylesheet_file='main.xsl')
    run.set_parameter('rate', saxon.make_integer_value(3))
    run.set_parameter('flag', saxon.make_boolean_value(False))
    run.set_parameter('name', saxon.parse_xml(xml_text='<n>tea</n>'))
    print(run.transform_to_string(xdm_node=saxon.parse_xml(xml_text='<r><i/></r>')), isinstance(run, PyXsltExecutable))
    run.transform_to_file(source_file='in.xml', output_file='out.xml')`,
    });
    const asked = {
      '$rate instance of xs:integer and $flag instance of xs:boolean': 'true',
      'string($name/n)': '"tea"',
    };
    expect((await stopIn(project, [python, 'app.py'], 'here', asked)).console).toContain('2 × main.xsl');
  });
});

describe('Node', () => {
  test("an npm script with xslt3, under the user's NODE_OPTIONS", async () => {
    const project = Project.create({
      ...basics,
      'own.js': 'if (/xslt3/.test(process.argv[1])) console.log("own")',
      'package.json': JSON.stringify({
        scripts: { build: `node ${xslt3} -xsl:main.xsl -s:in.xml -o:out.xml name=tea '?rate=1 + 2'` },
      }),
    });
    const command = [
      'sh',
      '-c',
      'NODE_OPTIONS="$NODE_OPTIONS --require ./own.js" npm run --silent --no-update-notifier build',
    ];
    expect((await stopIn(project, command, 'here', { '$name || $total': '"tea6"' })).result).toBe('own\n');
  });

  test('SaxonJS.transform, on a stylesheet that the build has compiled', async () => {
    const project = Project.create({
      ...basics,
      'app.js': `require(${JSON.stringify(packagePath('node_modules', 'saxon-js', 'SaxonJS2N.js'))})
  .transform({ stylesheetFileName: process.argv[2], sourceText: '<r><i>a</i></r>', stylesheetParams: { rate: 4, flag: false }, destination: 'serialized' }, 'async')
  .then(({ principalResult }) => console.log(principalResult))`,
    });
    // A compiled stylesheet holds the time, so it is kept out of the project.
    const script = 'node "$0" -xsl:main.xsl -export:"$1" -nogo && node app.js "$1"';
    await stopIn(project, ['sh', '-c', script, xslt3, Project.create().path('other.json')], 'here', {
      'string($total)': '"4"',
    });
  });
});

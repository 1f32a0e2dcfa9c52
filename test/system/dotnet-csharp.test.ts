import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { findOnPath } from '../../src/files';
import { packagePath } from '../../src/package-path';
import { map, rootRule } from '../dotnet/map';
import { testScriptDebugging } from '../dotnet/script-debugging';
import { debug, Project, transform } from '../support/dap-client';
import { runCli } from '../support/executable';
import { ProcessFamily } from '../support/processes';

describe('debugging', () => {
  testScriptDebugging(
    'C#',
    `static int count;
    readonly Collections.Generic.List<string> seen = new Collections.Generic.List<string>();
    public int Next() { Console.WriteLine("next {0}", ++count); return count; }
    public string Token() { return Guid.NewGuid().ToString(); }
    const string Tricky = @"}"" Label(a, b) {"; /* { */
    [Obsolete("(")]
    public string Label(string sku, double number) //<!--@method-->
    {
      seen.Add(sku);
      return sku + number;
    }
    public string Label(string sku) { return sku; }
    public string Seen() { return string.Concat(seen); }
    public double Twice(double n) { return 2 * n; }
    public int Spin() { for (;;) count++; }`,
  );
});

const inputs = packagePath('test', 'fixtures', 'inputs');

test.each(fs.readdirSync(inputs).filter((name) => /^(xslt1|csharp)-/.test(name)))('the case %s', async (name) => {
  const project = Project.copyOf('test', 'fixtures', 'inputs', name);
  const { launch, expected } = JSON.parse(project.read('case.json'));
  expect((await transform(project, launch)).result).toBe(expected);
});

test('the sample runs, and its scripts come from the cache the second time', async () => {
  const project = Project.copyOf('samples', 'shipment');
  const run = () =>
    runCli(['run', '--config', project.path('.vscode/launch.json')], {
      env: { XSLT_DAP_CACHE: project.path('cache') },
    });
  const [first, second] = [await run(), await run()];
  expect(first.stderr).toContain('C# scripts: compiled');
  expect(second.stderr).toContain('C# scripts: cached');
  expect(second.stderr).toContain('Labelled carton 7002');
  expect(second.stdout).toContain('<Totals lines="3" kilograms="12.46"/>');
});

test('compile errors are at their line and column, past comments and references', async () => {
  const project = Project.create(
    map(
      '',
      `<msxsl:script language="C#"
      implements-prefix="u"><!-- two
      lines --><msxsl:using
      namespace="System.IO"/>
      public bool A() { return 1 &lt; 2 &amp;&amp; first; } <!--@first-->
      <![CDATA[public int B() { return second; }]]> <!--@second-->
    </msxsl:script>`,
    ),
  );
  const { stderr, exitCode } = await transform(project);
  const at = (name: string) => {
    const { line } = project.marker(name);
    return `main.xsl:${line}:${project.read('main.xsl').split('\n')[line - 1].indexOf(name) + 1}: CS0103`;
  };
  expect(stderr).toContain(at('first'));
  expect(stderr).toContain(at('second'));
  expect(exitCode).toBe(1);
});

test.each([
  ['<msxsl:using namespace="No.Such"/>', 'CS0246'],
  ['<msxsl:assembly name="No.Such"/>', 'CS0006'],
  ['<msxsl:assembly href="none.dll"/>', 'none.dll does not exist'],
])('%s is an error at its line', async (setting, message) => {
  const project = Project.create(map('int n;', rootRule('1'), 'C#', `\n${setting}<!--@bad-->\n`));
  expect((await transform(project)).stderr).toMatch(
    new RegExp(`main.xsl:${project.marker('bad').line}:1: .*${message}`),
  );
});

test.each([
  ['u:Hidden()', 'is not public'],
  ['u:Open(1)', 'takes 0 argument'],
])('%s is an error at the call', async (call, message) => {
  const project = Project.create(map('int Hidden() { return 1; } public int Open() { return 1; }', rootRule(call)));
  expect((await transform(project)).stderr).toMatch(
    new RegExp(`main.xsl:${project.marker('call').line}:1: XPST0017 .*${message}`),
  );
});

describe('an exception', () => {
  const files = map(
    `public double Price(string text) { //<!--@method-->
      Console.WriteLine("price " + text);
      return Parse(text); //<!--@caller-->
    }
    double Parse(string text) {
      return XmlConvert.ToDouble(text); //<!--@throw-->
    }`,
    '<xsl:template match="line">\n<xsl:value-of select="u:Price(@price)"/><!--@call-->\n</xsl:template>',
  );

  test.each([true, false])('is reported at the line that threw (debug: %s)', async (withProbes) => {
    const project = Project.create(files);
    const { stderr, exitCode } = await transform(project, { debug: withProbes });
    expect(stderr).toMatch(new RegExp(`^main.xsl:${project.marker('throw').line}:7: .*System.FormatException`));
    expect(stderr).toMatch(new RegExp(`called from .*main.xsl:${project.marker('caller').line}`));
    expect(exitCode).toBe(1);
  });

  test('stops at the method with its arguments, without a second call', async () => {
    const client = await debug(files);
    expect(await client.stopped()).toMatchObject({ reason: 'exception', at: 'method' });
    expect(await client.scope('Locals')).toEqual({ $text: '"x"' });
    expect(await client.evaluate('string(@sku)', 1)).toContain('C');
    expect((await client.finish()).console.match(/^price .*/gm)).toEqual(['price 2.5', 'price 10', 'price x']);
  });
});

test("the user's own assembly is found by href, and by name beside the stylesheet", async () => {
  const settings = '<msxsl:assembly href="lib, old/Tax.dll"/><msxsl:assembly name="Rates, Version=0.0.0.0"/>';
  const project = Project.create({
    ...map(
      'public double Gross(double net) { return Tax.Add(net, Rates.Full); }',
      rootRule('u:Gross(100)'),
      'C#',
      settings,
    ),
    'lib, old/Tax.cs': 'public class Tax { public static double Add(double net, double rate) { return net + rate; } }',
    'Rates.cs': 'public class Rates { public static double Full = 19; }',
  });
  execFileSync('mcs', ['-target:library', 'Tax.cs'], { cwd: project.path('lib, old') });
  execFileSync('mcs', ['-target:library', 'Rates.cs'], { cwd: project.folder });
  expect(await transform(project)).toMatchObject({ stderr: '', result: '119' });
});

test('without FIFOs, as on Windows, calls and replays go through the main thread', async () => {
  const project = Project.create(map('int n; public int Next() { return ++n; }', rootRule('u:Next()', 'u:Next()')));
  fs.symlinkSync(findOnPath('mono') as string, project.path('mono'));
  const client = await debug(project, { env: { PATH: project.folder }, functions: ['u:Next'] });
  await client.stopped();
  await client.step('continue');
  await client.step('reverseContinue');
  expect((await client.finish()).result).toBe('1|2');
});

test('a script that ends its process fails the run', async () => {
  const code = 'public void Quit() { Environment.Exit(3); } public void Stay() {}';
  const { stderr, exitCode } = await (await debug(map(code, rootRule('u:Stay()', 'u:Quit()')))).finish();
  expect(stderr).toContain('u:Quit() ended the script process');
  expect(exitCode).toBe(1);
});

test('a disconnect ends a script that never returns', async () => {
  const family = new ProcessFamily();
  const files = map('public void Spin() { Console.WriteLine("spinning"); for (;;) {} }', rootRule('u:Spin()'));
  const client = await debug(files, { env: family.env });
  await client.event('output', ({ output }) => output.includes('spinning'));
  expect(family.living()).toHaveLength(2);
  await client.request('disconnect');
  await vi.waitFor(() => expect(family.living()).toEqual([]), 10_000);
});

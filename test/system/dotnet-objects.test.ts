import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { map, rootRule } from '../dotnet/map';
import { debug, Project, transform } from '../support/dap-client';

const HELPER = `using System.Xml.XPath;
namespace Shop {
  static class Tally { public static int Count; }
  public class Base { public string Join(string a, string b) { return a + "_" + b; } }
  public class Helper : Base {
    public int Next() { return ++Tally.Count; }
    public static bool IsDear(XPathNodeIterator lines) { return lines.Count > 2; }
    public string Fail() { throw new System.InvalidOperationException("no stock"); }
    public string Euro() { return System.Text.Encoding.GetEncoding(1252).GetString(new byte[] { 128 }); }
  }
}`;

const EXTENSION_XML = `<ExtensionObjects>
  <ExtensionObject Namespace="urn:u" AssemblyName="Shop, Version=1.0.0.0, Culture=neutral, PublicKeyToken=null" ClassName="Shop.Helper"/>
  <ExtensionObject Namespace="urn:absent" AssemblyName="Microsoft.BizTalk.BaseFunctoids" ClassName="Microsoft.BizTalk.BaseFunctoids.FunctoidScripts"/>
</ExtensionObjects>`;

const OBJECTS = { extensionObjects: { 'urn:u': { assembly: 'bin/Shop.dll', class: 'Shop.Helper' } } };

function withHelper(body: string): Project {
  const project = Project.create({ ...map('', body), 'bin/Helper.cs': HELPER, 'map_extxml.xml': EXTENSION_XML });
  execFileSync('mcs', ['-t:library', '-out:Shop.dll', 'Helper.cs'], { cwd: project.path('bin') });
  return project;
}

test('calls of an extension object are traced and replayed, and the console changes nothing', async () => {
  const body = `<xsl:template match="/"><xsl:value-of select="u:Join(//@sku, u:Next())"/>
    <xsl:value-of select="concat(u:Next(), u:IsDear(//line), u:Euro())"/><!--@second-->
    <xsl:value-of select="u:Next()"/><!--@third--></xsl:template>`;
  const dap = await debug(withHelper(body), {
    launch: { ...OBJECTS, logLevel: 'trace' },
    breakAt: ['second', 'third'],
  });
  await dap.stopped();
  expect([await dap.evaluate('u:Next()'), await dap.evaluate('u:Next() + 0')]).toEqual(['2', '2']);
  await dap.step('continue');
  await dap.step('reverseContinue');
  const { result, console } = await dap.finish();
  expect(result).toBe('A_12true€3');
  expect(console.match(/Called Shop.Helper.Join\("A", "1"\) = "A_1"/g)).toHaveLength(1);
});

test("BizTalk's extension XML finds its assemblies, and one that is missing fails only where it is called", async () => {
  const project = withHelper(`<xsl:param name="lookUp"/><xsl:template match="/"><xsl:value-of select="u:Next()"/>
    <xsl:if test="$lookUp"><xsl:value-of xmlns:a="urn:absent" select="a:DBLookup(1)"/></xsl:if></xsl:template>`);
  const launch = { extensionObjects: 'map_extxml.xml' };
  const { result, console } = await transform(project, launch);
  expect(result).toBe('1');
  expect(console).toMatch(/Warning: map_extxml.xml:3:3: .*FunctoidScripts cannot be loaded/);
  expect((await transform(project, { ...launch, params: { lookUp: 'yes' } })).stderr).toMatch(
    /Cannot call a:DBLookup\(\): the class .* cannot be loaded/,
  );
});

test.each([
  ['u:join(1, 2)', 'Cannot call u:join(): Shop.Helper has no such public method. Did you mean Join?'],
  ['u:Fail()', 'Shop.Helper.Fail() failed: System.InvalidOperationException: no stock'],
])('%s is an error at its line', async (expression, message) => {
  const project = withHelper(rootRule(expression));
  const { stderr } = await transform(project, OBJECTS);
  expect(stderr).toContain(`main.xsl:${project.marker('call').line}:1: `);
  expect(stderr).toContain(message);
});

test('a script block that is a whole C# file runs, with warnings, and a near miss in a script is suggested', async () => {
  const code = `using System.Globalization;
    public static class Helper {
      public static string Twice(int n) { //<!--@method-->
        return (2 * n).ToString(CultureInfo.InvariantCulture);
      }
    }`;
  const dap = await debug(map(code, rootRule('u:Twice(4)')), { breakAt: ['method'] });
  await dap.stopped();
  expect(await dap.scope('Locals')).toEqual({ $n: '4' });
  const { result, console } = await dap.finish();
  expect(result).toBe('8');
  expect(console).toMatch(/does not accept "using" lines.*\n.*would not find the methods inside the class Helper/);
  expect((await transform(map(code, rootRule('u:Twise(4)')))).stderr).toContain('Did you mean Twice?');
});

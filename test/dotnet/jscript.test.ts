import { describe, expect, test } from 'vitest';
import { debug, Project, transform } from '../support/dap-client';
import { map, rootRule } from './map';
import { testScriptDebugging } from './script-debugging';

describe('debugging', () => {
  testScriptDebugging(
    'JScript',
    `var count : int = 0, seen = [];
    function Next() { console.log('next ' + ++count); return count; }
    function Token() { return String(Math.random()); }
    function Label(sku : String, number : double) : String { //<!--@method-->
      seen.push(sku);
      return sku + number;
    }
    function Seen() { return seen.join(''); }
    function Twice(n) { return 2 * n; }
    function Spin() { for (;;) count++; }`,
  );
});

test('nodes go in as for .NET and as for MSXML, and come back', async () => {
  const code = `function net(lines) { var all = ''; while (lines.MoveNext()) all += lines.Current.GetAttribute('sku', ''); return all; }
    function msxml(lines) { return lines.length + lines.item(1).selectSingleNode('../line/@price').text; }
    function after(line : XPathNavigator) { line.MoveToNext(); return line.Select('@sku'); }
    function kind(value) { return /[{']/.test('') ? 0 : typeof value; }`;
  const calls = ['u:net(//line)', 'u:msxml(//line)', 'u:after(//line[1])/../@price', "concat(u:kind(1), u:kind(''))"];
  expect((await transform(map(code, rootRule(...calls), 'JavaScript'))).result).toBe('ABC|32.5|10|numberstring');
});

test("an inspection that builds a key's index does not take its calls from the run", async () => {
  const code = 'var n = 0; function next() { return ++n; }';
  const body = `<xsl:key name="k" match="line" use="u:next()"/>${rootRule("key('k', 2)/@sku", 'u:next()')}`;
  const client = await debug(map(code, body, 'JScript'), { breakAt: ['call'] });
  await client.stopped();
  expect(await client.evaluate("string(key('k', 3)/@sku)")).toContain('C');
  expect((await client.finish()).result).toBe('B|4');
});

test('a syntax error and an exception are at their own lines', async () => {
  const broken = Project.create(map('function f() {\n return 1 +; //<!--@bad-->\n}', rootRule('u:f()'), 'JScript'));
  expect((await transform(broken)).stderr).toContain(
    `main.xsl:${broken.marker('bad').line}:12: Syntax error in JScript`,
  );

  const failing = Project.create(
    map('function f() {\n return missing; //<!--@bad-->\n}', rootRule('u:f()'), 'JScript'),
  );
  const client = await debug(failing);
  expect((await client.stopped()).reason).toBe('exception');
  expect((await client.finish()).stderr).toMatch(
    new RegExp(`main.xsl:${failing.marker('bad').line}:2: .*ReferenceError: missing`),
  );
});

test("the shim that gives MSXML exsl:node-set does not replace .NET's own", async () => {
  const body = `<msxsl:script language="JScript" implements-prefix="exsl" xmlns:exsl="http://exslt.org/common">
    this['node-set'] = function (x) { return x; }</msxsl:script>
  <xsl:variable name="tree"><a/><a/></xsl:variable>
  <xsl:template match="/" xmlns:exsl="http://exslt.org/common"><xsl:value-of select="count(exsl:node-set($tree)/a)"/></xsl:template>`;
  expect((await transform(map('', body))).result).toBe('2');
});

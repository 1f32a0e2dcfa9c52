import fs from 'node:fs';
import { expect, test } from 'vitest';
import { type DapClient, debug, type Frame, type Motion, stylesheet, transform } from '../support/dap-client';

const launch = { stepIntoXPath: true };
const xml = '<doc><n v="1"/><n v="2"/><n v="3"/></doc>';

/** The text that a frame's range covers in its file, or for an instruction, its marker. */
function covered({ source, line, column, endLine, endColumn = 0, at }: Frame) {
  if (!endLine) return at;
  const lines = fs
    .readFileSync(source?.path as string, 'utf8')
    .split('\n')
    .slice(line - 1, endLine);
  return lines
    .with(-1, (lines.at(-1) as string).slice(0, endColumn - 1))
    .join('\n')
    .slice(column - 1);
}

async function walk(dap: DapClient, motion: Motion, count: number, shown = '') {
  const stops: string[] = [];
  while (stops.length < count) {
    const { frame } = await dap.step(motion);
    stops.push(covered(frame) + (shown && frame.endLine ? ` ${await dap.evaluate(shown)}` : ''));
  }
  return stops;
}

const start = async (body: string, version = '3.0') => {
  const files = { 'main.xsl': stylesheet(body, version), 'in.xml': xml };
  const dap = await debug(files, { launch, breakAt: ['start'] });
  await dap.stopped();
  return dap;
};

test('steps through loops, branches and predicates, with their variables, focus and exact columns', async () => {
  const dap = await start(`<xsl:template match="doc">
      <xsl:param name="least" select="2"/>
      <xsl:value-of select="for $i in n[@v &gt;= $least] return if ($i/@v = 2) then 'two' else $i ! string(@v)"/><!--@start-->
      <xsl:value-of select="some $k in (1, 2) satisfies $k eq 1"/><!--@some-->
      <done/><!--@done-->
    </xsl:template>`);
  expect(await walk(dap, 'stepIn', 2)).toEqual(['n[@v &gt;= $least]', '@v &gt;= $least']);
  expect(await dap.scope('Context')).toMatchObject({ path: '/doc/n[1]', position: '1', size: '3', mode: '#unnamed' });
  expect(await dap.scope('Locals')).toEqual({ $least: '2' });
  expect((await dap.stack()).map(({ name }) => name)).toEqual(['XPath @v >= $least', 'match="doc"']);
  expect(await dap.evaluate('name(current())')).toBe('"doc"');
  expect(await dap.evaluate('name()', 1)).toBe('"doc"');

  const seen: string[] = [];
  for (let stop = await dap.step('next'); stop.frame.endLine && stop.at === 'start'; stop = await dap.step('next')) {
    seen.push(`${covered(stop.frame)} ${(await dap.scope('Locals')).$i ?? ''} ${await dap.evaluate('name()')}`);
  }
  expect(seen.filter((each) => each.startsWith('@v'))).toHaveLength(2);
  expect(seen.filter((each) => !each.startsWith('@v') && !each.startsWith('if'))).toEqual([
    '$i/@v = 2 <n v="2"/> "doc"',
    `'two' <n v="2"/> "doc"`,
    '$i/@v = 2 <n v="3"/> "doc"',
    '$i ! string(@v) <n v="3"/> "doc"',
    'string(@v) <n v="3"/> "n"',
  ]);
  expect(await walk(dap, 'stepIn', 2)).toEqual(['(1, 2)', '$k eq 1']);
  expect(await walk(dap, 'stepBack', 1)).toEqual(['(1, 2)']);
  expect(await walk(dap, 'stepOut', 1)).toEqual(['done']);
  expect(await walk(dap, 'stepBack', 2)).toEqual(['some', 'start']);
  expect(await walk(dap, 'next', 2)).toEqual(['some', 'done']);
  expect((await dap.finish()).result).toBe((await transform(dap.project, { debug: false })).result);
});

test('functions stop once, with the part that called them, and messages come once', async () => {
  const files = {
    'main.xsl': stylesheet(`<xsl:function name="f:twice">
        <xsl:param name="n"/>
        <xsl:message>twice <xsl:value-of select="$n"/></xsl:message><!--@inside-->
        <xsl:sequence select="2 * $n"/>
      </xsl:function>
      <xsl:template match="doc" expand-text="yes">
        <out sum="{sum(for $n in n/@v return f:twice($n) + 1)}">{n ! string(@v)}</out><!--@start-->
      </xsl:template>`),
    'in.xml': xml,
  };
  const dap = await debug(files, { launch, breakAt: ['inside'] });
  await dap.stopped();
  expect((await dap.stack()).map(covered)).toEqual(['inside', 'f:twice($n) + 1', 'start']);
  expect(await dap.scope('Locals', 1)).toEqual({ $n: '"1"' });
  expect(await walk(dap, 'stepOut', 1, 'string($n)')).toEqual(['f:twice($n) + 1 "2"']);
  expect(await walk(dap, 'continue', 2)).toEqual(['inside', 'inside']);
  expect((await walk(dap, 'stepIn', 4)).at(-1)).toBe('string(@v)');
  const { console, result } = await dap.finish();
  expect(console.match(/^twice.*/gm)).toEqual(['twice 1', 'twice 2', 'twice 3']);
  expect(result).toContain('<out sum="15">1 2 3</out>');
});

test('a breakpoint on a later line stops there, with its condition, also in inline functions', async () => {
  const main = stylesheet(`<xsl:template match="doc">
      <xsl:variable name="offset" select="count(n)"/>
      <xsl:variable name="shift" select="function($x) {
        $x + $offset (:@shift:)
      }"/>
      <xsl:value-of
        select="let $all := n[@v] ! xs:integer(@v), $never := count(*) + 1 (:@first:)
          return (
            fold-left($all, 0, function($sum, $each) {
              $sum + $each (:@fold:)
            }),
            for $x in $all return if ($x = 1)
              then 'one' else 'more', (:@branches:)
            $shift(10) (:@call:)
          )"/>
    </xsl:template>`);
  const lineOf = (name: string) => main.split('\n').findIndex((line) => line.includes(`(:@${name}:)`)) + 1;
  const dap = await debug({ 'main.xsl': main, 'in.xml': xml }, { launch: { ...launch, stopOnEntry: true } });
  await dap.stopped();
  const set = await dap.setBreakpoints('main.xsl', [
    lineOf('first'),
    { line: lineOf('fold'), condition: '$each = 3' },
    lineOf('branches'),
    lineOf('shift'),
  ]);
  expect(set.map(({ line }) => line)).toEqual([lineOf('first') - 1, ...['fold', 'branches', 'shift'].map(lineOf)]);
  expect((await dap.step('continue')).frame.name).toBe('match="doc"');
  expect(await walk(dap, 'continue', 1)).toEqual(['$sum + $each']);
  expect(await dap.scope('Locals')).toMatchObject({
    $offset: '3',
    $all: '(1, 2, 3)',
    $never: '4',
    $sum: '3',
    $each: '3',
  });
  expect(await walk(dap, 'continue', 4, '$x')).toEqual(["'one' 1", "'more' 2", "'more' 3", '$x + $offset 10']);
  expect(await dap.scope('Locals')).toEqual({ $offset: '3', $x: '10' });
  expect((await dap.stack()).map(({ name }) => name)).toEqual(['inline function', 'XPath $shift(10)', 'match="doc"']);
  expect((await dap.finish()).result).toContain('6 one more more 13');

  const plain = await debug(dap.project, { launch: { stopOnEntry: true } });
  await plain.stopped();
  expect((await plain.setBreakpoints('main.xsl', [lineOf('fold')]))[0].line).toBe(lineOf('first') - 1);
});

test('an error stops at the failing part, and a column picks a part', async () => {
  const body = `<xsl:template match="doc">
      <xsl:value-of select="count(n[@v]), n ! (6 idiv (3 - @v))"/><!--@start-->
    </xsl:template>`;
  const dap = await start(body);
  const { line } = dap.project.marker('start');
  const { breakpoints } = await dap.request('breakpointLocations', {
    source: { path: dap.project.path('main.xsl') },
    line,
  });
  expect(breakpoints).toHaveLength(3);
  await dap.setBreakpoints('main.xsl', [{ ...breakpoints[1], hitCondition: '2' }]);
  expect(await walk(dap, 'continue', 1, 'position()')).toEqual(['@v 2']);
  const stop = await dap.step('continue');
  expect([stop.reason, covered(stop.frame), await dap.evaluate('string(@v)')]).toEqual([
    'exception',
    '(6 idiv (3 - @v))',
    '"3"',
  ]);
});

test('columns stay exact in XSLT 1.0, in sort keys, and where a rewrite changes the expression', async () => {
  const dap = await start(
    `<xsl:template match="doc">
      <xsl:for-each select="document('in.xml')/*/n[@v != 2]"><!--@start-->
        <xsl:sort select="self::*[@v = 3]/@v"/>
        <xsl:value-of select="@v"/>
      </xsl:for-each>
    </xsl:template>`,
    '1.0',
  );
  const stops = await walk(dap, 'stepIn', 5, 'string(@v)');
  expect(stops.sort()).toEqual(['@v != 2 "1"', '@v != 2 "2"', '@v != 2 "3"', '@v = 3 "1"', '@v = 3 "3"']);
  expect((await dap.finish()).result).toBe((await transform(dap.project, { debug: false })).result);
});

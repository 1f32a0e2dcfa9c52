import { expect, test } from 'vitest';
import { debug, Project, stylesheet, transform } from '../support/dap-client';
import { checkSeeded, generatedPage } from '../support/generated-pages';

const SHOWN = "name(..) || position() || '/' || count(node())";

test('the rows are the stops of a breakpoint on that line, and :goto goes to each', async () => {
  let compared = 0;
  await checkSeeded(generatedPage, 3, async (files) => {
    const dap = await debug(files, { launch: { stopOnEntry: true } });
    await dap.stopped();
    const lines = files['main.xsl']
      .split('\n')
      .flatMap((line, at) => (/^<xsl:(apply|value|copy|variable)/.test(line) ? at + 1 : []));
    await dap.setBreakpoints('main.xsl', lines);
    const stops = new Map<number, string[]>(lines.map((line) => [line, []]));
    const tables = new Map<number, string[]>();
    for (const line of lines) {
      const { data } = await dap.request('xslt/ask', { command: `:hits main.xsl:${line} ${SHOWN}` });
      tables.set(
        line,
        data.rows.map(({ item, value }) => `${item} ${value}`),
      );
    }
    const here = async () => `${(await dap.scope('Context')).path} ${await dap.evaluate(SHOWN)}`;
    for (await dap.resume(); ; await dap.resume()) {
      const { frame } = await dap.stopped();
      stops.get(frame.line)?.push(await here());
      compared++;
      if ([...stops.values()].flat().length === [...tables.values()].flat().length) break;
    }
    expect(tables).toEqual(stops);

    const [line, rows] = [...tables].reduce((most, each) => (each[1].length > most[1].length ? each : most));
    await dap.evaluate(`:hits main.xsl:${line}`);
    for (const row of [rows.length, 1, Math.ceil(rows.length / 2)]) {
      await dap.evaluate(`:goto ${row}`);
      expect(await dap.stopped()).toMatchObject({ reason: 'goto', frame: { line } });
      expect(await here()).toBe(rows[row - 1]);
    }
    await dap.setBreakpoints('main.xsl', []);
    expect((await dap.finish()).result).toBe((await transform(dap.project)).result);
  });
  expect(compared).toBeGreaterThan(20);
});

const long = {
  'main.xsl': stylesheet(`<xsl:variable name="early" select="(1 to 2) ! f:twice(.)"/>
<xsl:template match="/">
  <xsl:for-each select="1 to 250">
    <xsl:if test=". = (2, 240)">
      <xsl:message select="'at', ."/>
    </xsl:if>
    <xsl:value-of select="10 idiv (250 - .)"/><!--@divide-->
  </xsl:for-each>
  <xsl:value-of select="$early"/><!--@never-->
</xsl:template>
<xsl:function name="f:twice"><xsl:param name="n"/><xsl:sequence select="2 * $n"/></xsl:function>`),
  'in.xml': '<r/>',
};

test('a long table is paged, holds the errors of its column, and serves at an error', async () => {
  const dap = await debug(long, { launch: { stopOnEntry: true } });
  await dap.stopped();
  const place = (marker: string) => `main.xsl:${dap.project.marker(marker).line}`;
  const first = await dap.evaluate(`:hits ${place('divide')} 6 idiv (. - 3)`);
  expect(first).toMatch(
    /^250 hits\n1\. +1 +-3\n2\. +2 +-6\n3\. +3 +error: FOAR0001.*\n100\. 100 +0\n… and 150 more.*up to its error\.$/s,
  );
  expect(await dap.evaluate(':more')).toMatch(/^250 hits\n101\. 101 .*\n200\. 200 /s);
  expect(await dap.evaluate(':more 249')).toMatch(/^250 hits\n249\. .*\n250\. .*\nThe run fails/);
  await expect(dap.evaluate(':goto 251')).rejects.toThrow('from 1 to 250');

  for (const row of [245, 1, 245]) {
    await dap.evaluate(`:goto ${row}`);
    await dap.stopped();
    expect(await dap.evaluate('.')).toBe(String(row));
  }
  expect(dap.output('console').match(/^at \d+$/gm)).toEqual(['at 2', 'at 240']);
  expect((await dap.step('continue')).reason).toBe('exception');
  expect(await dap.evaluate(`:hits ${place('never')}`)).toMatch(/^0 hits\n/);
  await expect(dap.evaluate(`:hits ${place('divide')} $nothing`)).rejects.toThrow('XPST0008');
  await expect(dap.evaluate(':hits in.xml:1')).rejects.toThrow('Ask :follow in.xml:1');
  await expect(dap.evaluate(':hits other.xsl:1')).rejects.toThrow('never loads this file');
});

test('it reaches a pass that is not loaded yet, a global, and the lines of an edited file', async () => {
  const project = Project.create({
    'main.xsl': stylesheet(`<xsl:variable name="all" select="//n ! f:id(.)"/>
<xsl:function name="f:id">
  <xsl:param name="n"/>
  <xsl:sequence select="$n"/><!--@global-->
</xsl:function>
<xsl:template match="/">
  <xsl:sequence select="for $n in $all return transform(map { 'stylesheet-location': 'lib/pass.xsl', 'source-node': $n })?output"/>
</xsl:template>`),
    'lib/pass.xsl': stylesheet(`<xsl:template match="n">\n  <m v="{.}"/><!--@pass-->\n</xsl:template>`),
    'in.xml': '<r><n>1</n><n>2</n></r>',
  });
  const dap = await debug(project, { launch: { stopOnEntry: true } });
  await dap.stopped();
  expect(await dap.evaluate(`:hits pass.xsl:${project.marker('pass').line} string()`)).toMatch(
    /^2 hits\n1\. .*"1"\n2\. .*"2"$/,
  );
  await dap.evaluate(':goto 2');
  expect((await dap.stopped()).at).toBe('pass');
  expect((await dap.stack()).at(-1)?.name).toBe('match="/"');

  project.write({ 'main.xsl': project.read('main.xsl').replace('<xsl:function', '\n\n<xsl:function') });
  expect(await dap.evaluate(`:hits main.xsl:${project.marker('global').line} string($n)`)).toMatch(
    /^2 hits\n1\. .*"1"\n2\. .*"2"$/,
  );
  await dap.evaluate(':goto 2');
  expect((await dap.stopped()).at).toBe('global');
  expect(await dap.evaluate('string($n)')).toBe('"2"');
  expect((await dap.finish()).result).toBe('<m v="1"/><m v="2"/>');
});

import { expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';
import { engineUnderTest } from '../support/executable';

const recursive = stylesheet(`
<xsl:param name="limit" as="xs:integer"/>
<xsl:template name="xsl:initial-template">
  <xsl:value-of select="f:down(1)"/><!--@start-->
</xsl:template>
<xsl:function name="f:down">
  <xsl:param name="n"/>
  <xsl:choose>
    <xsl:when test="$n = $limit">
      <xsl:sequence select="0"/><!--@bottom-->
    </xsl:when>
    <xsl:otherwise>
      <xsl:sequence select="1 + f:down($n + 1)"/><!--@recurse-->
    </xsl:otherwise>
  </xsl:choose>
</xsl:function>`);

test('recursion 50,000 deep works, and its stack is paged', async () => {
  const dap = await debug({ 'main.xsl': recursive }, { launch: { params: { limit: 50_000 } }, breakAt: ['bottom'] });
  await dap.stopped();
  const { totalFrames } = await dap.request('stackTrace', { threadId: 1, levels: 2 });
  expect(totalFrames).toBe(50_001);
  expect((await dap.stack({ startFrame: 49_999, levels: 5 })).map(({ at }) => at)).toEqual(['recurse', 'start']);
  expect(await dap.scope('Locals', 49_000)).toEqual({ $n: '1000' });
  expect((await dap.finish()).result).toBe('49999');
});

test('endless recursion ends in an error that shows the repeating frames', async () => {
  const { exitCode, stderr } = await transform({ 'main.xsl': recursive }, { params: { limit: -1 } });
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/recursion seems endless.*\n {2}f:down at main.xsl:\d+\n$/);
});

const again = (params, content) => `<xsl:template match="/" name="again">${params}${content}</xsl:template>`;
const call = (params) => `<xsl:call-template name="again">${params}</xsl:call-template>`;
const counted = '<xsl:param name="n" select="0"/>';
const countOn = '<xsl:with-param name="n" select="$n + 1"/>';
const fromFunction = (start, body) => `<xsl:template match="/"><xsl:value-of select="${start}"/></xsl:template>
<xsl:function name="f:on"><xsl:param name="n"/>${body}</xsl:function>`;
const NO_CONDITION = 'No condition can end it.';
const SAME_AGAIN = 'It comes back to the same context and parameters.';

// On Java any run may call extension functions, so a recursion there always goes on to the limit.
if (engineUnderTest().engine !== 'saxon-java') {
  test.for([
    ['a template with no base case', again(counted, `<level>${call(countOn)}</level>`), NO_CONDITION],
    [
      'a function with no base case',
      fromFunction('f:on(1)', '<xsl:sequence select="1 + f:on($n + 1)"/>'),
      NO_CONDITION,
    ],
    [
      'a rule that applies itself',
      '<xsl:template match="a"><xsl:apply-templates select="."/></xsl:template>',
      SAME_AGAIN,
    ],
    [
      'a circle of references',
      '<xsl:template match="a"><xsl:apply-templates select="../a[@id = current()/@next]"/></xsl:template>',
      SAME_AGAIN,
    ],
    [
      'a string that is used up, passed as a tree beside a map',
      again(
        `<xsl:param name="rest" select="'a,b'"/><xsl:param name="settings" select="map { 'in': [., 1] }"/>`,
        `<xsl:if test="$rest">${call(`<xsl:with-param name="settings" select="$settings"/>
        <xsl:with-param name="rest"><xsl:value-of select="substring-after($rest, ',')"/></xsl:with-param>`)}</xsl:if>`,
      ),
      SAME_AGAIN,
    ],
  ])('%s is ended early, with the reason', async ([, declarations, reason]) => {
    const source = '<r><a id="1" next="2"/><a id="2" next="3"/><a id="3" next="1"/></r>';
    const files = { 'main.xsl': stylesheet(declarations), 'in.xml': source };
    const { exitCode, stderr } = await transform(files);
    expect(exitCode).toBe(1);
    expect(stderr).toContain(
      `Too many nested calls (4001): the recursion seems endless. ${reason} These frames repeat:`,
    );
  });
}

test('the error leaves out the calls that a round makes on its way', async () => {
  const main = stylesheet(`<xsl:template match="/" name="again">
  <xsl:call-template name="title"/>
  <xsl:call-template name="again"/>
</xsl:template>
<xsl:template name="title"><xsl:call-template name="text"/></xsl:template>
<xsl:template name="text"><xsl:call-template name="space"/></xsl:template>
<xsl:template name="space"><xsl:text> </xsl:text></xsl:template>`);
  const { stderr } = await transform({ 'main.xsl': main, 'in.xml': '<r/>' });
  expect(stderr).toMatch(/These frames repeat:\n {2}again match="\/" at main.xsl:\d+\n$/);
  if (!engineUnderTest().engine) expect(stderr).toContain(NO_CONDITION);
});

test.for([
  [
    'equal siblings',
    `<xsl:template match="/"><xsl:apply-templates select="r/a[1]"/></xsl:template>
    <xsl:template match="a"><xsl:apply-templates select="following-sibling::*[1]"/></xsl:template>`,
  ],
  [
    'a tunnel parameter that the calling rule does not declare',
    `${again('', '<xsl:call-template name="step"/>')}
    <xsl:template name="step"><xsl:variable name="n" as="xs:integer"><xsl:call-template name="count"/></xsl:variable>
      <xsl:if test="$n lt 2100">${call('<xsl:with-param name="n" select="$n + 1" tunnel="yes"/>')}</xsl:if>
      <xsl:if test="$n = 2100">end</xsl:if>
    </xsl:template>
    <xsl:template name="count"><xsl:param name="n" select="0" tunnel="yes"/><xsl:sequence select="$n"/></xsl:template>`,
  ],
  [
    'equal nodes in a map',
    fromFunction(
      "f:on(map { 'at': [r/a[1]] })",
      `<xsl:sequence select="if ($n?at?1/self::a) then f:on(map { 'at': [$n?at?1/following-sibling::*[1]] }) else 'end'"/>`,
    ),
  ],
  [
    'a sequence whose reader stops',
    fromFunction('head(f:on(r/a[1]))', '<xsl:sequence select="f:text($n)"/><xsl:sequence select="f:on(f:next($n))"/>') +
      `<xsl:function name="f:text"><xsl:param name="n"/><xsl:sequence select="$n/text()"/></xsl:function>
      <xsl:function name="f:next"><xsl:param name="n"/><xsl:sequence select="$n/following-sibling::*[1]"/></xsl:function>`,
  ],
])('a recursion that gets on only by %s runs to its end', async ([, declarations]) => {
  const files = { 'main.xsl': stylesheet(declarations), 'in.xml': `<r>${'<a/>'.repeat(4200)}<z>end</z></r>` };
  expect((await transform(files)).result).toBe('end');
});

const caught = (declarations) => `<xsl:template match="/">
  <xsl:try><xsl:call-template name="again"/><xsl:catch>end</xsl:catch></xsl:try>
</xsl:template>${declarations.replace('match="/" ', '')}`;
const shrinking = (size) =>
  `<xsl:for-each select="1 to ${size}"><xsl:if test=". = 1"><xsl:call-template name="shrink"/></xsl:if></xsl:for-each>`;
/** Each round takes four frames, so that a quarter of the rounds get beyond the check. */
const ROUNDS = 1050;
const detour = (last, params = '', passed = '') =>
  ['a', 'b', 'c']
    .map((name, at, names) => [name, names[at + 1] ?? last])
    .map(
      ([name, next]) =>
        `<xsl:template name="${name}">${params}<xsl:call-template name="${next}">${passed}</xsl:call-template></xsl:template>`,
    )
    .join('');
const until = (isDone, start, next) =>
  again(
    `<xsl:param name="n" select="${start}"/>`,
    `<xsl:choose><xsl:when test="${isDone}">end</xsl:when><xsl:otherwise>
      <xsl:call-template name="a"><xsl:with-param name="n" select="${next}"/></xsl:call-template>
    </xsl:otherwise></xsl:choose>`,
  ) + detour('again', counted, '<xsl:with-param name="n" select="$n"/>');

// Only SaxonJS ends a recursion early, so these would prove nothing on Java.
if (engineUnderTest().engine !== 'saxon-java') {
  test.for([
    [
      'the context size',
      `<xsl:template match="/">${shrinking(ROUNDS)}</xsl:template>${detour('shrink')}
      <xsl:template name="shrink">
        <xsl:if test="last() = 1">end</xsl:if>${shrinking('last() - 1').replace('"shrink"', '"a"')}
      </xsl:template>`,
    ],
    [
      'a division by zero',
      caught(
        again(
          `${counted}<xsl:param name="share"/>`,
          call(`${countOn}<xsl:with-param name="share" select="1 idiv (4200 - $n)"/>`),
        ),
      ),
    ],
    [
      'a type error',
      caught(
        again(
          '<xsl:param name="n" select="28600"/><xsl:param name="text" as="xs:short?"/>',
          call(`${countOn}<xsl:with-param name="text"><xsl:value-of select="$n"/></xsl:with-param>`),
        ),
      ),
    ],
    [
      'a terminating message on its way',
      caught(`${again(counted, `<xsl:call-template name="check">${countOn}</xsl:call-template>${call(countOn)}`)}
      <xsl:template name="check">${counted}<xsl:if test="$n = 4200"><xsl:message terminate="yes"/></xsl:if></xsl:template>`),
    ],
    [
      'the identity of equal trees',
      `${until('empty($n)', '$all[1]', 'head($all[. >> $n])')}<xsl:variable name="all" as="node()*">
        <xsl:variable name="trees" as="node()*">
          <xsl:for-each select="1 to ${ROUNDS}"><xsl:document><xsl:value-of select=". idiv 9999"/></xsl:document></xsl:for-each>
        </xsl:variable>
        <xsl:sequence select="$trees/."/>
      </xsl:variable>`,
    ],
    [
      'the types of equal numbers',
      until('$n[2] instance of xs:double', `(0 to ${ROUNDS}) ! 1`, 'head($n), subsequence($n, 3), 1e0'),
    ],
    [
      'the prefix of equal names',
      until(
        `string($n) = 'p${ROUNDS}:a'`,
        "QName('urn:a', 'p0:a')",
        "QName('urn:a', 'p' || number(substring(prefix-from-QName($n), 2)) + 1 || ':a')",
      ),
    ],
    [
      'the reader of a function that repeats itself',
      `${fromFunction(`subsequence(f:on(1), ${2 * ROUNDS}, 1)`, `<xsl:sequence select="'end', f:next()"/>`)}
      <xsl:function name="f:next"><xsl:sequence select="f:on(1)"/></xsl:function>`,
    ],
    [
      'the reader of a template that repeats itself',
      `${fromFunction(`subsequence(f:on(1), ${ROUNDS}, 1)`, call(''))}${detour('again')}
      <xsl:template name="again"><xsl:sequence select="'end'"/><xsl:call-template name="a"/></xsl:template>`,
    ],
  ])('a recursion that is ended only by %s is not taken for endless', async ([, declarations]) => {
    const { result, stderr } = await transform({ 'main.xsl': stylesheet(declarations), 'in.xml': '<r/>' });
    expect(result, stderr).toBe('end');
  });
}

test('a stop deep in a template that calls itself has the focus and the mode of the first call', async () => {
  const main = stylesheet(`<xsl:template match="/"><xsl:apply-templates select="r/*" mode="m"/></xsl:template>
<xsl:template match="b" name="again" mode="m">
  <xsl:param name="n" select="0"/>
  <xsl:if test="$n = 20000">
    <bottom/><!--@bottom-->
  </xsl:if>
  <xsl:if test="$n lt 20000"><xsl:call-template name="again"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template></xsl:if>
</xsl:template>`);
  const dap = await debug({ 'main.xsl': main, 'in.xml': '<r><a/><b/><c/></r>' }, { breakAt: ['bottom'] });
  await dap.stopped();
  expect(await dap.scope('Context')).toMatchObject({ item: '<b/>', position: '2', size: '3', mode: 'm' });
  if (!engineUnderTest().engine) expect(dap.output('console')).toMatch(/over 15000 nested calls.*\n {2}again /);
});

import fs from 'node:fs';
import { expect, test } from 'vitest';
import { stylesheet } from '../support/dap-client';
import { projectWithCache } from './own-cache';

const catalog = (target: string) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:words" uri="${target}"/></catalog>`;
const words = (text: string) => stylesheet(`<xsl:template name="words">${text}</xsl:template>`);

const files = {
  'main.xsl': `<!DOCTYPE xsl:stylesheet SYSTEM "absent.dtd" [<!ENTITY greeting SYSTEM "greeting.txt">]>${stylesheet(`
    <xsl:include href="urn:words"/>
    <xsl:param name="loud" static="yes" select="false()"/>
    <xsl:param name="name" select="'you'"/>
    <xsl:template name="xsl:initial-template" xmlns:exsl="http://exslt.org/common">
      <xsl:variable name="tree"><t/></xsl:variable>
      <xsl:value-of select="name(exsl:node-set($tree)/*)"/><!--@first-->
      <xsl:text> &greeting; </xsl:text><xsl:value-of select="$name"/>
      <xsl:call-template name="words"/><xsl:text use-when="$loud">!</xsl:text>
    </xsl:template>`)}`,
  'greeting.txt': 'hello',
  'catalog.xml': catalog('one.xsl'),
  'one.xsl': words(', one'),
  'two.xsl': words(', two'),
};
const launch = { catalogs: ['catalog.xml'] };

test('a launch from the cache says, shows and gives the same', async () => {
  const { start } = projectWithCache(files);
  const session = async () => {
    const dap = await start({ launch, breakAt: ['first'] });
    const { at } = await dap.stopped();
    const shown = [at, await dap.scope('Locals'), await dap.evaluate("name(exsl:node-set('text')) = ''")];
    const { console, ...outcome } = await dap.finish();
    return { shown, outcome, log: console.replace(/^(Compiled|Using).*\n/gm, '').split('\n'), console };
  };
  const [first, second] = [await session(), await session()];
  expect(first.console).toContain('absent.dtd');
  expect(second.console).toContain('from the cache');
  expect({ ...second, console: '' }).toEqual({ ...first, console: '' });
});

test('whatever went into the program is noticed when it changes', async () => {
  const { project, run } = projectWithCache(files);
  const result = async (more = {}) => (await run({ ...launch, ...more })).result;
  expect(await result()).toBe('t hello you, one');
  expect(await result({ params: { name: 'me' } })).toBe('t hello me, one');
  project.write({ 'greeting.txt': 'howdy' });
  expect(await result()).toBe('t howdy you, one');
  project.write({ 'catalog.xml': catalog('two.xsl') });
  expect(await result()).toBe('t howdy you, two');
  project.write({ 'two.xsl': words(', too') });
  expect(await result()).toBe('t howdy you, too');
  project.write({ 'absent.dtd': '<!ATTLIST xsl:value-of use-when CDATA "false()">' });
  expect(await result()).toBe(' howdy , too');
  expect(await result({ params: { loud: true } })).toBe(' howdy , too!');
});

test('use-when that reads a file is decided at every launch', async () => {
  const { project, run } = projectWithCache({
    'main.xsl': stylesheet(`<xsl:template name="xsl:initial-template">
      <on xsl:use-when="unparsed-text('switch.txt') = 'on'"/><end/>
    </xsl:template>`),
    'switch.txt': 'on',
  });
  expect((await run()).result).toBe('<on/><end/>');
  project.write({ 'switch.txt': 'off' });
  expect((await run()).result).toBe('<end/>');
});

test.for(['compiled', 'programs', 'bytecode'])('damaged entries in %s are made anew', async (kind) => {
  const { project, run } = projectWithCache(files);
  await run(launch);
  const entries = fs.readdirSync(project.path(`cache/${kind}`));
  expect(entries).not.toEqual([]);
  for (const name of entries) fs.truncateSync(project.path(`cache/${kind}/${name}`), 100);
  expect(await run(launch)).toMatchObject({ result: 't hello you, one', stderr: '' });
});

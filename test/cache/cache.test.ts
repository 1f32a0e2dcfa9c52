import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CompileCache } from '../../src/cache/cache';
import { runCli } from '../support/executable';
import { Project, stylesheet } from '../support/project';

test('the cache follows every module and static parameter, and survives damage and two runs at once', async () => {
  const project = Project.create({
    'main.xsl': stylesheet(`<xsl:import href="part.xsl"/><xsl:param name="s" static="yes" select="0"/>
      <xsl:template name="xsl:initial-template"><xsl:value-of select="$v, $s"/></xsl:template>`),
    'part.xsl': stylesheet('<xsl:variable name="v" select="1"/>'),
  });
  const cache = project.path('cache');
  const run = async (...flags: string[]) => {
    const args = ['run', 'main.xsl', '--engine', 'saxonjs', '--no-debug', ...flags];
    const { stdout, stderr } = await runCli(args, { cwd: project.folder, env: { XSLT_DAP_CACHE: cache } });
    return `${stdout}${stderr.includes('from the cache') ? ', cached' : ''}`;
  };
  for (const answer of await Promise.all([run(), run()])) expect(answer).toMatch(/^1 0/);
  expect(await run()).toBe('1 0, cached');
  expect(await run('--param', 's=x')).toBe('1 x');
  project.write({ 'part.xsl': stylesheet('<xsl:variable name="v" select="2"/>') });
  expect(await run()).toBe('2 0');
  for (const name of fs.readdirSync(`${cache}/compiled`)) fs.truncateSync(`${cache}/compiled/${name}`, 200);
  expect(await run()).toBe('2 0');
});

test('the cache drops what was used longest ago, and drafts that were abandoned', async () => {
  const project = Project.create({ 'killed.part': 'half' });
  const age = (name: string, hours: number) => fs.utimesSync(project.path(name), 0, Date.now() / 1000 - hours * 3600);
  age('killed.part', 2);
  const cache = new CompileCache(project.folder, 2500);
  await cache.write('used', Buffer.alloc(1000));
  await cache.write('unused', Buffer.alloc(1000));
  age('used', 5);
  age('unused', 4);
  expect(await cache.read('used')).toHaveLength(1000);
  await cache.write('new', Buffer.alloc(1000));
  expect(fs.readdirSync(project.folder).sort()).toEqual(['new', 'used']);
});

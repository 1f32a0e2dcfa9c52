import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Cache } from '../../src/cache/cache';
import { hashOf } from '../../src/cache/hash';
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

test.each([
  ['a static variable', '<xsl:variable name="v" static="yes" select="string(current-dateTime())"/>'],
  ['a shadow attribute', `<xsl:variable name="v" _select="'{current-dateTime()}'"/>`],
  ['a random number', '<xsl:param name="v" static="true" select="random-number-generator()?number"/>'],
])('a compile that reads the outside world in %s is not used again', async (_, declaration) => {
  const project = Project.create({
    'main.xsl': stylesheet(`${declaration}
      <xsl:template name="xsl:initial-template"><xsl:value-of select="$v"/></xsl:template>`),
  });
  const run = async (...flags: string[]) => {
    const { stdout, status } = await runCli(['run', 'main.xsl', ...flags], { cwd: project.folder });
    expect(status).toBe(0);
    return stdout;
  };
  expect(await run()).not.toBe(await run());
  expect(await run('--compile', 'partial')).not.toBe(await run('--compile', 'partial'));
});

const age = (file: string, hours: number) => fs.utimesSync(file, 0, Date.now() / 1000 - hours * 3600);

test('files and folders share one limit, beyond which those go that were used longest ago', async () => {
  const project = Project.create();
  const cache = new Cache(project.folder, 3500);
  const ended = spawnSync(process.execPath, ['-e', '']).pid;
  const folder = (name: string, hours: number, files = {}) => {
    const entry = `java/${hashOf(name).slice(0, 16)}-${ended}-abcdef`;
    new Project(project.path(entry)).write({ 'record.json': '{"bytes":1000,"files":[]}', ...files });
    age(project.path(entry), hours);
    return entry;
  };
  const file = async (name: string, hours: number) => {
    await cache.write('compiled', hashOf(name), Buffer.alloc(1000));
    age(project.path(`compiled/${hashOf(name)}`), hours);
    return `compiled/${hashOf(name)}`;
  };
  const [usedFile, unusedFile] = [await file('used', 9), await file('unused', 4)];
  const [usedFolder, unusedFolder] = [folder('used', 8), folder('unused', 5)];
  const claimedFolder = folder('claimed', 6, { [`user-${process.pid}`]: '' });

  expect(await cache.read('compiled', hashOf('used'))).toHaveLength(1000);
  expect(await cache.folder('java', hashOf('used'), async () => {})).toMatchObject({ wasCached: true });
  const newFile = await file('new', 0);
  const entries = [usedFile, usedFolder, claimedFolder, newFile, unusedFile, unusedFolder];
  expect(entries.filter((entry) => fs.existsSync(project.path(entry)))).toEqual(entries.slice(0, 4));
});

test("what killed processes and earlier releases left goes, and the user's own files stay", async () => {
  const ended = spawnSync(process.execPath, ['-e', '']).pid;
  const draft = 'compiled/123e4567-e89b-12d3-a456-426614174000.part';
  const [killed, released] = [`dita/builds/${'a'.repeat(16)}-${ended}-abcdef`, `scripts/${'b'.repeat(32)}`];
  const own = 'scripts/deploy';
  const project = Project.create({ [draft]: '', [`${killed}/a`]: '', [`${released}/a`]: '', [`${own}/a`]: '' });
  for (const entry of [draft, released, own]) age(project.path(entry), 24 * 40);
  await new Cache(project.folder).write('programs', hashOf('new'), Buffer.alloc(1));
  expect([draft, killed, released, own].filter((entry) => fs.existsSync(project.path(entry)))).toEqual([own]);
});

test('a folder that has lost a file is filled again, and one whose filling fails is not kept', async () => {
  const cache = new Cache(Project.create().folder);
  const fill = async (folder: string) => fs.writeFileSync(`${folder}/host.jar`, '');
  await expect(cache.folder('java', hashOf('a'), () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  const first = await cache.folder('java', hashOf('a'), fill);
  expect(first.wasCached).toBe(false);
  expect(await cache.folder('java', hashOf('a'), fill)).toEqual({ ...first, wasCached: true });
  fs.rmSync(`${first.folder}/host.jar`);
  expect((await cache.folder('java', hashOf('a'), fill)).wasCached).toBe(false);
});

test('a full disk keeps no half-written file, has a temporary folder stand in, and is named if that is full too', async () => {
  onTestFinished(() => void vi.restoreAllMocks());
  const root = Project.create().folder;
  const cache = new Cache(root);
  vi.spyOn(fs.promises, 'writeFile').mockImplementationOnce(async (file) => {
    fs.writeFileSync(file, 'half');
    throw new Error('ENOSPC');
  });
  await expect(cache.write('compiled', hashOf('a'), Buffer.from('whole'))).rejects.toThrow('ENOSPC');
  expect(fs.readdirSync(`${root}/compiled`)).toEqual([]);

  const disk = (isFull) => ({ bsize: 4096, blocks: 2 ** 20, bavail: isFull ? 1 : 2 ** 19 });
  const statfs = vi.spyOn(fs, 'statfsSync').mockImplementation((folder) => disk(folder.startsWith(root)));
  const fill = () => cache.folder('java', hashOf('b'), async (folder) => fs.writeFileSync(`${folder}/host.jar`, ''));
  const { folder } = await fill();
  expect([folder.startsWith(root), fs.existsSync(`${folder}/host.jar`)]).toEqual([false, true]);
  statfs.mockImplementation(() => disk(true));
  await expect(fill()).rejects.toThrow(/The disk of .* is full/);
});

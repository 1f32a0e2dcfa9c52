// Takes a toolkit of version 4.2 or later from DITA_HOME. It must have the org.lwdita plug-in, as distributions do.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { contextItemLink } from '../dita/author-link';
import { prepare } from '../dita/prepare';
import { snapshot } from '../dita/snapshot';
import { DapClient, Project, transform } from '../support/dap-client';

let pages: Project;
let built: Project;

function dita(...args: string[]): void {
  const command = path.join(process.env.DITA_HOME as string, 'bin', 'dita');
  execFileSync(command, args, { cwd: pages.folder, shell: process.platform === 'win32' });
}

beforeAll(() => {
  if (!process.env.DITA_HOME) throw new Error('Set DITA_HOME to a DITA-OT 4.');
  pages = Project.copyOf('test', 'fixtures', 'dita-pages');
  built = Project.create();
  vi.stubEnv('XSLT_DAP_CACHE', built.path('cache'));
  dita('--project', 'project.xml', '-o', built.folder);
  dita('--project', 'several.yaml', '--deliverable', 'site', '-o', built.folder);
  dita('-i', 'branches.ditamap', '-f', 'html5', '-o', built.path('branches'));
});

afterAll(() => {
  pages?.remove();
  built?.remove();
});

test.each([
  ['web/a2.html', 'a2.dita', { project: 'project.xml' }],
  ['web/index.html', undefined, { project: 'project.xml' }],
  ['site/a.html', 'a.dita', { project: 'several.yaml', deliverable: 'site' }],
  ['branches/web-a.html', 'web-a.dita', { input: 'branches.ditamap' }],
])('%s equals what dita builds', async (name, xml, ditaOt) => {
  const before = snapshot(pages.folder);
  expect(await transform(pages, { xml, ditaOt, output: built.path('page.html') })).toMatchObject({ exitCode: 0 });
  expect(built.read('page.html')).toBe(built.read(name));
  expect(snapshot(pages.folder)).toEqual(before);
});

describe('a project', () => {
  const deliverable = (id: string, output = 'out'): string =>
    `<deliverable ${id}><context><input href="m.ditamap"/></context><output href="${output}"/><publication transtype="html5"/></deliverable>`;

  function projectOf(content: string): Project {
    const project = Project.copyOf('test', 'fixtures', 'dita-pages');
    project.write({ 'project.xml': `<project xmlns="https://www.dita-ot.org/project">${content}</project>` });
    return project;
  }

  test.each([
    [deliverable('id="web"') + deliverable('id="help"'), undefined, /ditaOt.deliverable to one of web, help/],
    [deliverable('') + deliverable(''), undefined, /Give each an id/],
    [deliverable('id="web"'), '$(echo web)', /cannot be built:.*\$\(echo web\)/s],
    ['', undefined, /has no deliverable/],
    ['<deliverable>', undefined, /cannot be built:.*Failed to read project file/s],
  ])('must lead to one deliverable: %#', async (content, id, message) => {
    const preparing = prepare(projectOf(content), { ditaOt: { project: 'project.xml', deliverable: id } });
    await expect(preparing).rejects.toMatchObject({ blame: 'configuration', message: expect.stringMatching(message) });
  });

  test('gets no output, also where its folder is absolute', async () => {
    const site = Project.create();
    const project = projectOf(deliverable('id="web"', `${site.folder}/`));
    await prepare(project, { ditaOt: { project: 'project.xml' } });
    expect(fs.readdirSync(site.folder)).toEqual([]);
  });

  test('is reused until a file that it includes or names changes', async () => {
    const project = Project.copyOf('test', 'fixtures', 'dita-pages');
    const launch = { xml: 'a.dita', ditaOt: { project: 'several.yaml', deliverable: 'site' } };
    await prepare(project, launch);
    expect((await prepare(project, launch)).preprocessed).toBe(false);
    for (const file of ['common.json', 'web.ditaval']) {
      fs.appendFileSync(project.path(file), '\n');
      expect((await prepare(project, launch)).host.logs[1]).toContain(`as ${file} has changed`);
    }
  });
});

test('a breakpoint stops in a Markdown topic, and one in another topic names its page', async () => {
  const client = new DapClient(pages);
  await client.initialize();
  await client.launch({ xml: 'c.md', ditaOt: { project: 'project.xml' } });
  const line = pages.lineOf('c.md', 'One paragraph');
  await client.setBreakpoints('c.md', [line]);
  const [elsewhere] = await client.setBreakpoints('a.dita', [pages.lineOf('a.dita', 'Words')]);
  await client.request('configurationDone');
  await client.stopped();
  expect(await contextItemLink(client)).toEqual({ file: pages.path('c.md'), line });
  expect(client.latest(elsewhere).message).toMatch(/puts it into (a.dita, a2.dita|a2.dita, a.dita)\./);
  expect((await client.finish()).exitCode).toBe(0);
});

test('pdf with a topic runs the book, stops in that topic, and is reused', async () => {
  const launch = { xml: 'b.dita', ditaOt: { input: 'm.ditamap', transtype: 'pdf' } };
  const client = new DapClient(pages, { env: { XSLT_DAP_CACHE: built.path('cache') } });
  await client.initialize();
  await client.launch(launch);
  await client.setBreakpoints('b.dita', [pages.lineOf('b.dita', 'Text of b')]);
  await client.request('configurationDone');
  await client.stopped();
  expect(await client.evaluate('string()')).toBe('"Text of b."');
  const outcome = await client.finish();
  expect(outcome.console).toContain('the run is of the whole book');
  expect(outcome.result).toMatch(/<fo:root.*Words of a.*Text of b/s);
  expect((await prepare(pages, launch)).preprocessed).toBe(false);
});

import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { DapClient, Project, stylesheet } from '../support/dap-client';
import { standInToolkit } from './stand-in-toolkit';

const sources = {
  'm.ditamap': '<map/>',
  'a.dita': `<topic id="a">
    <note conref="shared.dita#shared/hot">
      <b>Placeholder</b>
    </note>
    <ph conkeyref="shared/name"/>
    <p conref="shared.dita#shared/filtered"/>
    <ul audience="filtered"/>
  </topic>`,
  'b.dita': `<topic id="b">
    <title>Linked from a</title>
    <p>Only in b</p>
  </topic>`,
  'far.dita': '<topic id="far"/>',
  'shared.dita': `<topic id="shared">
    <note id="hot"/>
    <ph id="name"/>
  </topic>`,
  'c.md': '# Notes\n\nOne paragraph\non two lines.\n',
  'main.xsl': stylesheet('<xsl:template match="*">\n<xsl:apply-templates select="*"/></xsl:template>'),
};

/** Starts a launch on a temp folder as DITA-OT 4 would have left it. */
async function start(xml: string): Promise<{ client: DapClient; project: Project }> {
  const home = standInToolkit();
  home.write({
    'plugins/org.dita.base/catalog-dita.xml': '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"/>',
  });
  const project = Project.create(sources);
  const uri = (name: string): string => pathToFileURL(project.path(name)).href;
  const from = (file: string, xtrc: string, content = ''): string => {
    const [name] = xtrc.split(':');
    return `<${name} xtrf="${uri(file)}" xtrc="${xtrc}">${content}</${name}>`;
  };
  const pages = {
    'a.dita': from(
      'a.dita',
      'topic:1',
      from('shared.dita', 'note:1') + from('shared.dita', 'ph:1') + from('b.dita', 'title:1'),
    ),
    'b.dita': from('b.dita', 'topic:1', from('b.dita', 'title:1') + from('b.dita', 'p:1')),
    'far.dita': from('far.dita', 'topic:1'),
    'c.md': from('c.md', 'topic:1;1:1', from('c.md', 'title:1;1:1') + from('c.md', 'p:1;3:1')),
  };
  const files = Object.keys(pages).map((name) => `<file src="${uri(name)}" path="${name}"/>`);
  const root = `<property name="InputMapDir.uri"><string>${uri('m.ditamap')}</string></property>`;
  new Project(project.path('temp')).write({
    ...pages,
    '.job.xml': `<job>${root}<files>${files.join('')}</files></job>`,
  });

  const client = new DapClient(project);
  await client.initialize();
  await client.launch({ xml, engine: 'saxonjs', ditaOt: { home: home.folder, temp: 'temp' } });
  return { client, project };
}

test('a breakpoint on an element that the page lacks says where that went', async () => {
  const { client, project } = await start('a.dita');
  const breakAt = (file: string, ...texts: string[]) =>
    client.setBreakpoints(
      file,
      texts.map((text) => project.lineOf(file, text)),
    );
  const breakpoints = [
    ...(await breakAt('a.dita', '<note', '<b>', '<ph', '<p ', '<ul')),
    ...(await breakAt('b.dita', '<p>')),
    ...(await breakAt('far.dita', '<topic')),
    ...(await breakAt('c.md', 'One')),
  ];
  await client.request('configurationDone');
  expect((await client.finish()).exitCode).toBe(0);

  const at = (text: string): string => `with the element at shared.dita:${project.lineOf('shared.dita', text)}\\.`;
  expect(breakpoints.map((breakpoint) => client.latest(breakpoint).message)).toEqual(
    [
      `^This note has conref="shared.dita#shared/hot", .*${at('<note')}`,
      `^The note around this element has conref=.*${at('<note')}`,
      `^This ph has conkeyref="shared/name", .*${at('<ph')}`,
      '^This p has conref=.*on the element that it refers to',
      '^This ul is not in what the stylesheet gets',
      'puts it into b.dita. Set "xml" to that file',
      'puts it into far.dita',
      'puts it into c.md',
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test('a breakpoint in a Markdown topic stops at the element that starts on its line', async () => {
  const { client, project } = await start('c.md');
  const lines = ['One paragraph', 'on two lines'].map((text) => project.lineOf('c.md', text));
  const [atStart, inside] = await client.setBreakpoints('c.md', lines);
  await client.request('configurationDone');
  await client.stopped();
  expect(await client.evaluate('name()')).toBe('"p"');
  expect(client.latest(atStart)).toMatchObject({ verified: true, line: lines[0] });
  expect(client.latest(inside).message).toBe('No element that the stylesheet gets starts on this line');
});

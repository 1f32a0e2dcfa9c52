import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { plainSaxon } from '../java/plain-saxon';
import { saxonClasspath } from '../java/saxon';
import { DapClient, Project } from '../support/dap-client';

const article = `<article xmlns="http://docbook.org/ns/docbook" version="5.0"><title>Kettles</title>
  <section xml:id="descale"><title>Descale</title>
    <para>Use <emphasis>vinegar</emphasis>, as in <xref linkend="descale"/>.<footnote><para>Cold.</para></footnote></para>
    <orderedlist><listitem><para>Boil.</para></listitem><listitem><para>Rinse.</para></listitem></orderedlist>
  </section>
</article>`;

const withoutClock = (page: string) => page.replace(/(name="dc.modified" content=")[^"]+/, '$1');

const xsltng = new Project(execFileSync(packagePath('.ci', 'install-xsltng'), { encoding: 'utf8' }).trim());
const main = xsltng.path('docbook.xsl');

test("DocBook xslTNG stops in a pre-pass, with the stack leading back to docbook.xsl, and gives plain Saxon's page", async () => {
  const prePass = xsltng.path('transforms/50-normalize.xsl');
  const dap = new DapClient(Project.create({ 'in.xml': article }));
  const plain = plainSaxon([`-xsl:${main}`, '-s:in.xml'], dap.project.folder);
  await dap.initialize();
  await dap.launch({ stylesheet: main, classpath: saxonClasspath() });
  const line = xsltng.lineOf(prePass, '<xsl:template match="*">');
  const [breakpoint] = await dap.setBreakpoints(prePass, [{ line, condition: 'self::db:emphasis' }]);
  await dap.request('configurationDone');
  await dap.stopped();

  expect(dap.latest(breakpoint).verified).toBe(true);
  const stack = await dap.stack();
  const files = stack.map(({ source }) => path.basename(source?.path ?? ''));
  expect([...new Set(files)]).toEqual(['50-normalize.xsl', 'docbook.xsl']);
  const caller = files.indexOf('docbook.xsl');
  expect(stack[caller].name).toBe('fp:run-transforms');
  expect(await dap.evaluate('string(.)')).toBe('"vinegar"');
  expect(await dap.evaluate('string(?stylesheet-location)', caller)).toContain('50-normalize.xsl');
  expect(await dap.evaluate(':origin Cold.')).toMatch(/^1 match:.*for .*footnote/s);
  expect(withoutClock((await dap.finish()).result)).toBe(withoutClock(await plain));
});

test("a layer finds DocBook xslTNG by its jar's catalog, steps into its expressions, and says what it is building", async () => {
  const layer = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:import href="https://cdn.docbook.org/release/xsltng/current/xslt/docbook.xsl"/></xsl:stylesheet>`;
  const dap = new DapClient(Project.create({ 'in.xml': article, 'main.xsl': layer }));
  const plain = plainSaxon([`-xsl:${main}`, '-s:in.xml'], dap.project.folder);
  await dap.initialize();
  await dap.launch({ classpath: [...saxonClasspath(), xsltng.path('../../../../*')], stepIntoXPath: true });
  await dap.breakOnFunctions('match=db:orderedlist');
  await dap.request('configurationDone');
  await dap.stopped();
  await dap.breakOnFunctions();

  const frames = new Set<string>();
  for (let steps = 0; steps < 30; steps++) frames.add((await dap.step('stepIn')).frame.name);
  expect([...frames].filter((name) => name.startsWith('XPath ')).length).toBeGreaterThan(1);
  expect(await dap.evaluate(':output')).toContain('The run is building');
  expect(withoutClock((await dap.finish()).result)).toBe(withoutClock(await plain));
});

test('in DocBook xslTNG, :follow names the rule that drops an element, and :diff the one edited line', async () => {
  const project = Project.create({ 'in.xml': article.replace('<orderedlist>', '<remark>Ask Kim.</remark>$&') });
  fs.cpSync(xsltng.folder, project.path('xslt'), { recursive: true });
  const dap = new DapClient(project);
  await dap.initialize();
  await dap.launch({ stylesheet: 'xslt/docbook.xsl', classpath: saxonClasspath(), stopOnEntry: true });
  await dap.request('configurationDone');
  await dap.stopped();
  const fate = await dap.evaluate(':follow //*:remark');
  expect(fate).toMatch(/^\S+remark at in.xml:4 is not in the result/);
  expect(fate.split('Lost')[1]).toMatch(/at xslt.modules.blocks.xsl:\d+ .*\$show-remarks/s);

  const lists = 'xslt/modules/lists.xsl';
  project.write({ [lists]: project.read(lists).replace('<ol>', '<ol title="edited">') });
  await dap.request('restart');
  await dap.stopped();
  const diff = await dap.evaluate(':diff');
  expect(diff).toMatch(/^1 difference:/);
  expect(diff).toMatch(
    new RegExp(`now: .*edited.* at xslt.modules.lists.xsl:${project.lineOf(lists, 'title="edited"')}\\b`),
  );
});

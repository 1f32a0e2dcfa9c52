// Real projects are recorded, deleted, and replayed from another folder to the same bytes, with a stop.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { debugBuild } from '../java/builds';
import { onJava, saxonClasspath } from '../java/saxon';
import { DapClient, Project, transform } from '../support/dap-client';

const record = 'run.xsltrec';

/** Replays to the first stop at a line of a file that is only in the recording. */
async function replayTo(project: Project, file: string, text: string, launch = {}): Promise<DapClient> {
  const line = project.lineOf(file, text);
  const dap = new DapClient(Project.create({ [record]: fs.readFileSync(project.path(record)) }), {
    env: { LANG: 'tr_TR.UTF-8' },
  });
  project.remove();
  await dap.initialize();
  await dap.launch({ replay: record, classpath: saxonClasspath(), ...launch });
  await dap.setBreakpoints(path.basename(file), [line]);
  await dap.request('configurationDone');
  expect((await dap.stopped()).frame).toMatchObject({ line, source: { name: `recording:${file}` } });
  await dap.setBreakpoints(path.basename(file), []);
  return dap;
}

async function expectToEndWith(dap: DapClient, result: string): Promise<void> {
  await dap.step('stepBack');
  const outcome = await dap.finish();
  expect(outcome, outcome.console).toMatchObject({ exitCode: 0, result });
  expect(outcome.console).not.toContain('differs');
}

test('a DITA-OT topic', async () => {
  const project = Project.copyOf('test', 'fixtures', 'inputs', 'dita-guide');
  fs.cpSync('/usr/share/dita-ot', project.path('toolkit'), { recursive: true, dereference: true });
  const ditaOt = { home: project.path('toolkit'), input: 'guide.ditamap', transtype: 'xhtml', filter: 'home.ditaval' };
  const first = await transform(project, { ...onJava(), xml: 'descale.dita', ditaOt, record });
  expect(first.result, first.stderr).toContain('</html>');
  const noteLine = project.lineOf('warnings.dita', '<note');
  const dap = await replayTo(project, 'toolkit/xsl/xslhtml/dita2htmlImpl.xsl', 'name="topic.note"');
  const { item } = await dap.variables('Context');
  const place = await dap.request('locations', { locationReference: item.valueLocationReference });
  expect(place).toMatchObject({ source: { name: 'recording:warnings.dita' }, line: noteLine });
  await expectToEndWith(dap, first.result);
});

test('DocBook xslTNG, with a stop in one of its passes', async () => {
  const project = Project.create({
    'in.xml':
      '<article xmlns="http://docbook.org/ns/docbook" version="5.0"><title>Kettles</title><para>Use vinegar.</para></article>',
  });
  const xslt = execFileSync(packagePath('.ci', 'install-xsltng'), { encoding: 'utf8' }).trim();
  fs.cpSync(xslt, project.path('xslt'), { recursive: true });
  const first = await transform(project, { ...onJava(), stylesheet: 'xslt/docbook.xsl', record, debug: false });
  expect(first.result, first.stderr).toContain('Use vinegar.');
  const dap = await replayTo(project, 'xslt/transforms/50-normalize.xsl', '<xsl:template match="*">');
  expect((await dap.stack()).at(-1)?.source?.name).toBe('recording:xslt/docbook.xsl');
  await expectToEndWith(dap, first.result);
});

test('the Maven sample', async () => {
  const project = Project.copyOf('samples', 'maven');
  const { command } = JSON.parse(project.read('.vscode/launch.json')).configurations[0];
  const first = await (await debugBuild(project, command, { launch: { record, env: { TOKEN: 'hunter2' } } })).finish();
  expect(first.console).toMatch(/Wrote run\.xsltrec.*\n.*invoice\.xsl on \w+\.xml, invoice\.xsl on \w+\.xml\n/);
  expect(Buffer.concat(Object.values(unzipSync(fs.readFileSync(project.path(record))))).toString()).not.toMatch(
    /hunter2|maven\.home/,
  );
  const built = project.read('target/generated-resources/xml/xslt/hotel.xml');
  const dap = await replayTo(project, 'src/xslt/invoice.xsl', '<line', { xml: 'hotel.xml' });
  expect(await dap.evaluate('$amount || $currency')).toBe('"880GBP"');
  expect(await dap.evaluate(':origin 880.00')).toContain('at recording:src/xml/hotel.xml:');
  expect(await dap.evaluate(':follow /*')).toMatch(/at recording:src.xml.hotel.xml:\d+ is in the result/);
  await expectToEndWith(dap, built);
});

test('a C# map', async () => {
  const project = Project.copyOf('test', 'fixtures', 'inputs', 'csharp-script');
  const first = await transform(project, { record });
  expect(first).toMatchObject({ result: '1=2.50;2=10.00;AB', console: expect.stringContaining('those of scripts') });
  const dap = await replayTo(project, 'main.xsl', '<xsl:value-of');
  expect(await dap.evaluate(':origin 10.00')).toContain('is written by');
  await expectToEndWith(dap, first.result);
  expect(dap.output('console')).not.toContain('C# scripts');
});

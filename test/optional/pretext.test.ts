// The public PreTeXt stylesheets, from a checkout in PRETEXT_HOME, on Java and on xsltproc.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { onJava } from '../java/saxon';
import { DapClient, Project } from '../support/dap-client';
import { comparable } from '../xsltproc/oracle';

const env = { SOURCE_DATE_EPOCH: '1700000000' };

function inHome(...segments: string[]): string {
  if (!process.env.PRETEXT_HOME) throw new Error('Set PRETEXT_HOME to a checkout of PreTeXt');
  return path.join(process.env.PRETEXT_HOME, ...segments);
}

const filesIn = (project: Project, read: (text: string) => string) =>
  Object.fromEntries(fs.readdirSync(project.folder).map((name) => [name, read(project.read(name))]));

/** The two serializers spell these in their own ways: empty SVG elements, boolean attributes and the order of namespaces. */
const inOneSpelling = (html: string) =>
  html
    .replace(/<(\w+)( [^<>]*?)\/>/g, '<$1$2></$1>')
    .replace(/ (defer|hidden|checked|selected|disabled)="(\1|true)"/g, ' $1')
    .replace(/( xmlns:\w+="[^"]*"){2,}/g, (all) =>
      all
        .split(/(?= xmlns)/)
        .sort()
        .join(''),
    );

test.each([
  ['pretext-html.xsl', (text: string) => comparable(inOneSpelling(text))],
  ['pretext-latex.xsl', (text: string) => text],
])('%s renders an article as xsltproc does, and stops inside', async (name, read) => {
  const [stylesheet, xml] = [inHome('xsl', name), inHome('examples', 'minimal', 'source', 'main.ptx')];
  const [theirs, ours] = [Project.create(), Project.create()];
  const options = { cwd: theirs.folder, env: { ...process.env, ...env }, encoding: 'utf8' } as const;
  const expected = spawnSync('xsltproc', ['--nonet', '--xinclude', stylesheet, xml], options);
  expect(expected.status).toBe(0);

  const dap = new DapClient(ours, { env });
  await dap.initialize();
  await dap.launch({ stylesheet, xml, xinclude: true, ...onJava() });
  await dap.breakOnFunctions('sanitize-text');
  await dap.request('configurationDone');
  expect((await dap.stopped()).frame.name).toBe('sanitize-text');
  expect(await dap.evaluate('count(str:tokenize($text)) > 0')).toBe('true');
  expect(Object.keys(await dap.scope('Locals'))).toContain('$text');
  await dap.breakOnFunctions();
  const { result, stderr } = await dap.finish();
  expect(stderr).toBe('');
  expect(read(result)).toBe(read(expected.stdout));
  expect(filesIn(ours, read)).toEqual(filesIn(theirs, read));
});

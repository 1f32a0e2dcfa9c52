// The public tests of libxslt, from a checkout in LIBXSLT_HOME. LIBXSLT_FOLDERS names others than the usual ones.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Project } from '../support/dap-client';
import { engineUnderTest } from '../support/executable';
import { Relauncher } from '../support/relauncher';
import { comparable, xsltproc } from '../xsltproc/oracle';

const { LIBXSLT_HOME = '', LIBXSLT_FOLDERS = 'REC exslt' } = process.env;
let project: Project;
let adapter: Relauncher;

beforeAll(() => {
  project = Project.create();
  adapter = new Relauncher(project);
});

afterAll(async () => {
  await adapter.close();
  project.remove();
});

function cases(): { stylesheet: string; xml: string }[] {
  if (!LIBXSLT_HOME) throw new Error('Set LIBXSLT_HOME to a checkout of libxslt');
  return LIBXSLT_FOLDERS.split(' ')
    .map((folder) => path.join(LIBXSLT_HOME, 'tests', folder))
    .flatMap((folder) =>
      fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => path.join(folder, name)),
    )
    .filter((file) => file.endsWith('.xsl'))
    .map((stylesheet) => ({ stylesheet, xml: stylesheet.replace(/\.xsl$/, '.xml') }))
    .filter(({ xml }) => fs.existsSync(xml));
}

test("at least 95% give xsltproc's content, or fail as it does", { timeout: 3_600_000 }, async () => {
  const all = cases();
  const differing: string[] = [];
  for (const { stylesheet, xml } of all) {
    const theirs = xsltproc(stylesheet, xml).result;
    const { exitCode, result, stderr } = await adapter.run({
      stylesheet,
      xml,
      dialect: 'xsltproc',
      ...engineUnderTest(),
    });
    const [expected, actual] = [theirs, exitCode === 0 ? result : undefined].map((each) => each && comparable(each));
    if (expected === actual) continue;
    const lines = [expected, actual].map((each) => each?.split(/\n|\\n/) ?? []);
    const at = Math.max(
      lines[0].findIndex((line, index) => line !== lines[1][index]),
      0,
    );
    const how = actual === undefined ? stderr.trim() : `${lines[0][at] ?? 'an error'}\n    ours: ${lines[1][at]}`;
    differing.push(`${path.relative(LIBXSLT_HOME, stylesheet)}\n    ${how.slice(0, 600)}`);
  }
  console.log([`${all.length - differing.length} of ${all.length} agree`, ...differing].join('\n'));
  expect(differing.length / all.length).toBeLessThanOrEqual(0.05);
});

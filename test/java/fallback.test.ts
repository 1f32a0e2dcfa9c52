import { expect, test } from 'vitest';
import { runCli } from '../support/executable';
import { Project, stylesheet } from '../support/project';
import { otherJar } from './stand-in-jars';
import { withoutJava } from './without-java';

const main = stylesheet('<xsl:template match="/">ran</xsl:template>');

function run(source: string, ...flags: string[]) {
  const project = Project.create({ 'main.xsl': main, 'in.xml': source, 'mine.jar': otherJar });
  return runCli(['run', 'main.xsl', 'in.xml', ...flags], { cwd: project.folder, env: withoutJava() });
}

test('fastest keeps a small job on SaxonJS, and says why a large one stays there without Java', async () => {
  const small = await run('<r/>', '--engine', 'fastest');
  expect(small.stderr).toMatch(/Engine: saxonjs .* because it is fastest for so small a job/);
  const large = await run(`<r>${'x'.repeat(11 * 2 ** 20)}</r>`, '--engine', 'fastest');
  expect(large.stderr).toMatch(/Java would be faster.* no java on the path.*Engine: saxonjs .* Java cannot be used/s);
  expect([small.stdout, large.stdout]).toEqual(['ran', 'ran']);
});

test('auto goes back to SaxonJS with a warning, unless the launch needs or names Java', async () => {
  const open = await run('<r/>', '--classpath', 'mine.jar');
  expect(open).toMatchObject({ status: 0, stdout: 'ran' });
  expect(open.stderr).toMatch(/Warning: SaxonJS runs this, and can give other answers.* no java on the path/);
  for (const flags of [
    ['--engine', 'saxon-java'],
    ['--initializer', 'a.B'],
  ]) {
    expect(await run('<r/>', ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining('needs Java') });
  }
});

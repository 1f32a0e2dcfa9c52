import fs from 'node:fs';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { Engines } from '../../src/launchers/engines';
import { packagePath } from '../../src/package-path';
import { debugged } from '../conformance/debugged';
import { untouchedSaxonJs } from '../conformance/untouched-saxonjs';
import { Project, stylesheet } from '../support/project';

process.env.XSLT_DAP_CACHE = packagePath('.cache', 'test');
const engines = new Engines();
const untouched = untouchedSaxonJs();
afterAll(() => Promise.all([engines.dispose(), untouched.close()]));

const rule = fc.record({
  match: fc.constantFrom('a', 'b', 'c', '*', 'a|b', '*[@k]', 'b[@k]', 'a/b', 'c|*[@k]', '*[1]', '(a|c)', 'text()'),
  more: fc.constantFrom('', '', '', '', 'mode="m"', 'mode="m"', 'mode="#all"', 'mode="m #default"', 'priority="0"'),
  body: fc.constantFrom(
    '',
    '<xsl:apply-templates/>',
    '<xsl:apply-templates mode="m"/>',
    '<xsl:next-match/>',
    '<xsl:apply-imports/>',
    '<xsl:if test="@k"><k><xsl:message>k</xsl:message><xsl:apply-templates mode="#current"/></k></xsl:if>',
  ),
});
const rules = fc.array(rule, { minLength: 3, maxLength: 6 });

test('whatever rules a partial build leaves out, the same ones fire as on the untouched engine', async () => {
  const project = Project.create({ 'in.xml': '<r><a><b k="">t<c/></b></a><c k=""><a/></c><b/></r>' });
  let count = 0;
  const property = fc.asyncProperty(fc.tuple(rules, rules, rules, rules), async (modules) => {
    const name = `case${count++}`;
    const [imported, before, included, after] = modules.map((list, module) =>
      list
        .map(
          ({ match, more, body }, n) => `<xsl:template match="${match}" ${more}>[${module}.${n}${body}]</xsl:template>`,
        )
        .join('\n'),
    );
    const main = (select: string) =>
      stylesheet(`<xsl:import href="imported.xsl"/>${before}<xsl:include href="included.xsl"/>${after}
        <xsl:template match="/"><xsl:apply-templates select="${select}"/></xsl:template>`);
    project.write({ [`${name}/imported.xsl`]: stylesheet(imported), [`${name}/included.xsl`]: stylesheet(included) });
    const folder = project.path(`${name}/out`);
    fs.mkdirSync(folder);
    const testCase = { name, folder, stylesheet: project.path(`${name}/main.xsl`), xml: project.path('in.xml') };
    // The full check sees only the first version, so the second must find its rules by their stubs.
    const outcomeOf = async (select: string) => {
      project.write({ [`${name}/main.xsl`]: main(select) });
      return (await debugged(testCase, { compile: 'partial' }, engines, 0)).outcome;
    };
    await outcomeOf('r/b');
    const outcome = await outcomeOf('r/*');
    expect(outcome.error).toBeUndefined();
    expect(outcome).toEqual(await untouched.run(testCase));
  });
  const seeded = { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.RUNS ?? 4), endOnFailure: true };
  await fc.assert(property, seeded);
});

import fs from 'node:fs';
import fc from 'fast-check';
import { untouchedSaxonJs } from '../conformance/untouched-saxonjs';
import { type Files, Project, stylesheet } from './project';
import { isFullRun } from './sample';

// Stylesheets that keep, move and lose the texts of a document in many ways. Each text is a word of its own, and no test
// looks at a text, so changing one changes the result exactly if it gets there. Each instruction has a line of its own.

const NAMES = ['a', 'b', 'c', 'd', 'e'];
const name = fc.constantFrom(...NAMES);

function instructions(mode: string): fc.Arbitrary<string> {
  const apply = (select = 'node()') => `<xsl:apply-templates select="${select}" mode="${mode}"/>`;
  const variable = (content: string, use: string, as = '') =>
    `<xsl:variable name="v"${as}>\n${content}\n</xsl:variable>\n${use}`;
  const named = (make: (name: string) => string) => name.map(make);
  const passes = mode === 'first' ? [variable(apply(), '<xsl:apply-templates select="$v/node()" mode="second"/>')] : [];
  return fc.oneof(
    fc.constantFrom(
      apply(),
      `<xsl:copy>\n<xsl:copy-of select="@k"/>\n${apply()}\n</xsl:copy>`,
      `<a k="1">\n${apply()}\n</a>`,
      apply("node()[not(@k = '1')]"),
      apply('node()[position() le 2]'),
      `<xsl:if test="@k = '2'">\n${apply()}\n</xsl:if>`,
      variable(apply(), '<xsl:copy-of select="$v"/>'),
      variable(apply(), '<xsl:value-of select="count($v/*)"/>'),
      variable(apply(), '<xsl:sequence select="$v[position() gt 1]"/>', ' as="node()*"'),
      '<xsl:value-of select="upper-case(string-join(text()))"/>',
      '<xsl:value-of select="f:quoted(text()[1])"/>',
      '<i t="{text()[last()]}"/>',
      '<i>\n<xsl:attribute name="t" select="text()[1]"/>\n<xsl:attribute name="t" select="1"/>\n</i>',
      ...passes,
      ...passes,
    ),
    named((each) => apply(`${each} | text()`)),
    named((each) => `<xsl:copy-of select="${each}"/>`),
    named((each) => `<xsl:variable name="s" select="concat('[', ${each}[1], ']')"/>\n<xsl:value-of select="$s"/>`),
    named((each) => `<xsl:for-each select="*[not(self::${each})]">\n<b>\n${apply()}\n</b>\n</xsl:for-each>`),
  );
}

const rules = (mode: string) =>
  fc
    .array(
      fc.oneof({ weight: 8, arbitrary: fc.array(instructions(mode), { minLength: 1, maxLength: 2 }) }, fc.constant([])),
      { minLength: 4, maxLength: 4 },
    )
    .map((bodies) =>
      bodies.map(
        (body, at) => `<xsl:template match="${NAMES[at]}" mode="${mode}">\n${body.join('\n')}\n</xsl:template>`,
      ),
    );

const main = fc.tuple(rules('first'), rules('second')).map((all) =>
  stylesheet(`<xsl:template match="/" name="page">
<page>
<xsl:apply-templates mode="first"/>
</page>
</xsl:template>
<xsl:function name="f:quoted"><xsl:param name="text"/><xsl:sequence select="'(' || $text || ')'"/></xsl:function>
${all.flat().join('\n')}`),
);

const element = (content: fc.Arbitrary<string[]>) =>
  fc
    .tuple(name, fc.constantFrom('1', '2'), content)
    .map(([tag, k, inner]) => `<${tag} k="${k}">WORD${inner.join('')}</${tag}>`);
const some = (each: fc.Arbitrary<string>, minLength: number, maxLength: number) =>
  fc.array(each, { minLength, maxLength });
const document = some(element(some(element(some(element(fc.constant([])), 0, 2)), 1, 2)), 5, 5).map((elements) => {
  let count = 0;
  return `<doc>${elements.join('').replaceAll('WORD', () => `word${count++}x`)}</doc>`;
});

/** `SEED` and `RUNS` widen the search. */
export function checkSeeded<Value>(
  values: fc.Arbitrary<Value>,
  runs: number,
  check: (value: Value) => Promise<void>,
): Promise<void> {
  const numRuns = Number(process.env.RUNS ?? (isFullRun ? 10 * runs : runs));
  return fc.assert(fc.asyncProperty(values, check), {
    seed: Number(process.env.SEED ?? 23),
    numRuns,
    endOnFailure: true,
  });
}

export const generatedPage = fc.record({ 'main.xsl': main, 'in.xml': document });

/** The result of `main.xsl` on `in.xml` from SaxonJS alone. */
export async function untouchedResult(files: Files): Promise<string> {
  const project = Project.create(files);
  fs.mkdirSync(project.path('out'));
  const engine = untouchedSaxonJs();
  const paths = { stylesheet: project.path('main.xsl'), xml: project.path('in.xml'), folder: project.path('out') };
  const { result, error } = await engine.run({ name: 'oracle', ...paths }).finally(() => engine.close());
  if (result === undefined) throw new Error(`The oracle fails with ${error}`);
  return result;
}

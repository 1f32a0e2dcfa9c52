import path from 'node:path';
import type { Element } from 'slimdom';
import { configurationProblem, Problem } from '../../problem';
import { generatedModule, showGenerated } from '../../program/given-module';
import { listInWords, nearest } from '../../questions/explain/words';
import { elementsIn, xsltName } from '../../stylesheet/dom';
import { fileToUri } from '../../xml';
import { compiledSchema, warningsOf } from '../schematron/language';
import { Schema } from '../schematron/schema';
import type { GeneratedCode, GeneratorTools, SourceLanguage } from '../source-language';
import { CompilerFailure, XSPEC } from '../source-language';
import { SourceTrees } from '../source-trees';
import type { Scenario } from './suite';
import { fullLabelOf, labelOf, Suite, xspecName } from './suite';
import { mapCompiledSuite } from './suite-map';

export const xspec: SourceLanguage = {
  async generate(uri, tools) {
    const { config, trees, carried } = tools;
    const suite = new Suite(trees.rootOf(uri), trees);
    const { root } = suite;
    if (root.hasAttribute('query') && !root.hasAttribute('stylesheet') && !root.hasAttribute('schematron'))
      throw trees.problemAt(root, 'This file tests XQuery, and only stylesheets and schemas can be debugged');
    const chosen = config.scenario === undefined ? undefined : scenariosLabelled(config.scenario, suite);
    const home = await carried('XSpec');
    const compile: GeneratorTools['compile'] = (stylesheet, ...rest) =>
      tools.compile(path.join(home, 'src', stylesheet), ...rest).catch((error: unknown) => blameSuite(error, suite));
    const ofSchema =
      root.hasAttribute('schematron') && !root.hasAttribute('stylesheet')
        ? await compileSchema(uri, suite, { ...tools, compile })
        : undefined;
    const { text, complaints } = await compile('compiler/compile-xslt-tests.xsl', ofSchema?.suite ?? { uri }, {});
    const module = generatedModule(`${uri}.xsl`, text, trees.loader, (code) => chosen && callOnly(chosen, code));
    return {
      modules: [module, ...(ofSchema ? [ofSchema.module] : [])],
      maps: [
        mapCompiledSuite(showGenerated(module, trees.loader), suite, path.join(home, 'src')),
        ...(ofSchema ? [ofSchema.map] : []),
      ],
      initialTemplate: `Q{${XSPEC}}main`,
      warnings: [
        ...(ofSchema?.warnings ?? []),
        ...complaints.map((message) => ({ message, place: trees.placeOf(elementNamedIn(message, suite)) })),
      ],
    };
  },

  checksIn: (maps) => async (result, transformation, signal) =>
    (await import('./verdicts.js')).verdictsIn(result, maps, transformation, signal),
};

/**
 * Takes the calls of all other scenarios out of XSpec's code. Its own `force-focus` would leave their variables out, and
 * then fail on a context that uses one.
 */
function callOnly(chosen: Scenario[], code: Element): void {
  for (const call of elementsIn(code).filter((each) => xsltName(each) === 'call-template')) {
    const [, namespace, id = ''] = /^Q\{(.*)\}(scenario\d.*)$/.exec(call.getAttribute('name') ?? '') ?? [];
    const isOnTheWay = (own: Scenario): boolean => `${own.id}-`.startsWith(`${id}-`) || id.startsWith(`${own.id}-`);
    if (namespace === XSPEC && !chosen.some(isOnTheWay)) call.remove();
  }
}

function scenariosLabelled(label: string, suite: Suite): Scenario[] {
  const wanted = label.replace(/\s+/g, ' ').trim();
  const found = suite.all.filter((each) => [each.label, fullLabelOf(each)].includes(wanted));
  if (found.length > 0) return found;
  const near = nearest(wanted, suite.all, (each) => each.label);
  const hint = near
    ? `Did you mean "${near.label}"?`
    : `There are ${listInWords(suite.scenarios.map((each) => `"${each.label}"`))}.`;
  throw configurationProblem(`No scenario has the label "${wanted}". ${hint}`);
}

/** XSpec compiles the schema, and then turns the file into tests of that stylesheet. */
async function compileSchema(
  uri: string,
  { root, trees: { loader }, trees: ofSuite }: Suite,
  { config, compile }: GeneratorTools,
): Promise<
  ReturnType<typeof compiledSchema> & Pick<GeneratedCode, 'warnings'> & { suite: { uri: string; text: string } }
> {
  const schemaUri = ofSuite.uriIn(root, 'schematron');
  ofSuite.follow(root, 'schematron');
  const trees = new SourceTrees(loader);
  const schema = new Schema(trees.rootOf(schemaUri), trees);
  const steps = config.schematronCompiler?.map((file) => fileToUri(file)) ?? [];
  if (steps.length > 3) throw configurationProblem('XSpec takes at most three stylesheets in "schematronCompiler".');
  const params =
    steps.length > 0
      ? ['#none', '#none', ...steps].slice(-3).map((step, at) => [`STEP${at + 1}-PREPROCESSOR-URI`, step])
      : [];
  const { text, complaints } = await compile('schematron/schut-to-xslt.xsl', { uri }, Object.fromEntries(params)).catch(
    (error: unknown) => {
      throw schema.faults[0] ?? error;
    },
  );
  const compiled = compiledSchema(schemaUri, text, complaints, schema, false);
  const tests = await compile('schematron/schut-to-xspec.xsl', { uri }, { 'stylesheet-uri': compiled.module.uri });
  return { ...compiled, warnings: warningsOf(schema, complaints), suite: { uri: `${uri}.xspec`, text: tests.text } };
}

function blameSuite(error: unknown, suite: Suite): never {
  throw error instanceof CompilerFailure
    ? new Problem(error.message, { code: error.code, place: suite.trees.placeOf(elementNamedIn(error.message, suite)) })
    : error;
}

/** XSpec's messages start as in `ERROR in x:param (named a) (under 'a scenario'):`. */
function elementNamedIn(message: string, suite: Suite): Element {
  const [, kind, name] = /^\w+ in (?:\S*[:}])?([\w-]+)(?: \(named (\S+)\))?/.exec(message) ?? [];
  const ends = (label: string): boolean => message.includes(`'${label.trim()}'):`);
  const isMeant = (element: Element): boolean =>
    element.localName === kind && (!name || element.getAttribute('name') === name);
  const inside = (content: Element[]): Element[] =>
    content.flatMap((each) => (each.localName === 'scenario' ? [] : elementsIn(each))).filter(xspecName);
  for (const scenario of suite.all) {
    const label = fullLabelOf(scenario);
    const expect = scenario.expects.find((each) => ends(`${label} ${labelOf(each)}`));
    if (expect) return expect;
    if (ends(label)) return inside(scenario.content).find(isMeant) ?? scenario.element;
  }
  return inside(suite.content).find(isMeant) ?? suite.root;
}

import path from 'node:path';
import { packagePath } from '../../package-path';
import { configurationProblem, Problem } from '../../problem';
import type { CodeMap } from '../../program/code-map';
import type { GeneratedModule } from '../../program/given-module';
import { generatedModule, showGenerated } from '../../program/given-module';
import { xsltName } from '../../stylesheet/dom';
import { OWN_NAMESPACES } from '../../stylesheet/rewrite';
import { fileToUri } from '../../xml';
import { XSLT } from '../../xpath/names';
import type { CompilerResult, GeneratedCode, SourceLanguage } from '../source-language';
import { CompilerFailure } from '../source-language';
import { Schema } from './schema';
import { mapCompiledSchema } from './schema-map';

/** SchXslt2 has the first of these, and SchXslt 1 and the skeleton have the second. */
const PHASE_PARAMS = ['Q{http://dmaus.name/ns/2023/schxslt}phase', 'phase'];

const TRANSPILER = `Q{${OWN_NAMESPACES}schematron}transpiler`;

export const schematron: SourceLanguage = {
  async generate(uri, { config, trees, carried, compile }) {
    const schema = new Schema(trees.rootOf(uri), trees);
    if (schema.root.localName !== 'schema')
      throw trees.problemAt(
        schema.root,
        `This file has a ${schema.root.localName} and no schema. Run the schema that includes it`,
      );
    checkPhase(schema, config.phase);
    const own = [...schema.globals.map(({ element }) => element), ...schema.xslt].map((each) =>
      each.getAttribute('name'),
    );
    const params = Object.fromEntries([
      ...Object.entries(config.params).filter(([name]) => !own.includes(name)),
      ...(config.phase ? PHASE_PARAMS.map((name) => [name, config.phase]) : []),
    ]);
    if (!config.schematronCompiler)
      params[TRANSPILER] = fileToUri(path.join(await carried('SchXslt2'), 'transpile.xsl'));
    const steps: CompilerResult[] = [];
    for (const stylesheet of config.schematronCompiler ?? [
      packagePath('src', 'launchers', 'schematron', 'schxslt2.xsl'),
    ]) {
      const text = steps.at(-1)?.text;
      steps.push(
        await compile(stylesheet, { uri: text === undefined ? uri : `${uri}.${steps.length}`, text }, params).catch(
          (error) => blameSchema(error, schema),
        ),
      );
    }
    const takenParams = steps.flatMap((step) => step.takenParams);
    if (config.phase && !PHASE_PARAMS.some((name) => takenParams.includes(name)))
      throw configurationProblem(
        'The compiler has no parameter for the phase. Remove "phase", and give its own in "params".',
      );
    const complaints = steps.flatMap((step) => step.complaints);
    const { module, map } = compiledSchema(uri, steps.at(-1)?.text ?? '', complaints, schema, true);
    return { modules: [module], maps: [map], takenParams, warnings: warningsOf(schema, complaints) };
  },

  checksIn: (maps) => async (result, transformation) =>
    (await import('./findings.js')).findingsIn(result, maps, transformation),
};

/** It stands beside the schema, so that relative URIs in both mean the same. */
export function compiledSchema(
  uri: string,
  content: string,
  complaints: string[],
  schema: Schema,
  marksFindings: boolean,
): { module: GeneratedModule; map: CodeMap } {
  const { loader } = schema.trees;
  if (!content.includes(XSLT)) blameSchema(new CompilerFailure(complaints[0] ?? 'Its result is no stylesheet'), schema);
  const module = generatedModule(`${uri}.xsl`, content, loader);
  const tree = showGenerated(module, loader);
  if (!xsltName(tree.document.documentElement))
    throw configurationProblem(
      'The compiler has not made a stylesheet. The last one in "schematronCompiler" must be the one that does.',
    );
  return { module, map: mapCompiledSchema(tree, { schema, isOwn: true, marksFindings }) };
}

/** Compilers keep no line numbers, so a mistake that we have found ourselves comes first. */
export function blameSchema(error: unknown, { faults, root, trees }: Schema): never {
  if (!(error instanceof CompilerFailure)) throw error;
  const [first, ...others] = faults;
  throw first
    ? new Problem(first.message, { place: first.place, others })
    : trees.problemAt(root, `The compiler refuses this schema: ${error.describe()}`);
}

export function warningsOf({ faults }: Schema, complaints: string[]): GeneratedCode['warnings'] {
  return [
    ...faults.map(({ message, place }) => ({ message, place })),
    ...complaints.map((message) => ({ message: `The compiler says: ${message}` })),
  ];
}

function checkPhase({ root, phases, trees }: Schema, given: string | undefined): void {
  const names = phases.map((phase) => phase.getAttribute('id'));
  const phase = given && given !== '#DEFAULT' ? given : root.getAttribute('defaultPhase');
  if (!phase || phase.startsWith('#') || names.includes(phase)) return;
  const message = `The schema has no phase "${phase}". It has ${names.join(', ') || 'none'}.`;
  throw phase === given ? configurationProblem(message) : trees.problemAt(root, message);
}

import path from 'node:path';
import type { Inputs } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import type { LaunchConfig } from '../../launch/config';
import { configurationProblem, displayPath, Problem } from '../../problem';
import { ProgramCache } from '../../program/program-cache';
import type { Transformation } from '../../transformation/transformation';
import { fileQuestion, fileToUri, XmlLoader } from '../../xml';
import type { EngineChoice } from '../engines';
import { chooseEngine, isEngineOpen } from '../engines';
import type { LauncherServices } from '../launcher';
import type { InputStates } from '../prepare/input-states';
import { areUnchanged, statesOf } from '../prepare/input-states';
import { prepare } from '../prepare/prepare';
import type { TransformationRequest } from '../prepare/request';
import type { GeneratedCode, GeneratorTools, LanguageName, SourceLanguage } from '../source-language';
import { SourceTrees } from '../source-trees';
import { carriedCompiler } from './carried-compilers';
import { compilerRunner } from './run-compiler';

/** Generated code with the states of what went into it. */
interface Kept {
  code: GeneratedCode;
  sources: InputStates;
  compilers: InputStates;
}

const GENERATED = Tokens.of('generated');

const LANGUAGES: Record<LanguageName, () => Promise<SourceLanguage>> = {
  Schematron: async () => (await import('../schematron/language.js')).schematron,
  XSpec: async () => (await import('../xspec/language.js')).xspec,
};

/** Has a schema or a test suite compiled to XSLT, unless that is cached or recorded, and prepares the result. */
export async function prepareGenerated(
  name: LanguageName,
  given: TransformationRequest,
  host: LauncherServices,
): Promise<Transformation> {
  const { config, inputs } = given;
  const language = await LANGUAGES[name]();
  const usual = chooseEngine(config);
  const engine =
    given.engine ??
    (isEngineOpen(config) ? { ...usual, name: 'saxon-java', reason: `${name} is compiled for it` } : usual);
  const request = { ...given, engine };
  const code = inputs.isSealed ? recordedCode(name, inputs) : await currentCode(name, language, request, host);
  for (const file of new Set(code.maps.flatMap(({ sources }) => sources))) host.read(displayPath(file, config.cwd));
  for (const { message, place } of code.warnings) host.warn(message, place);
  const { initialTemplate, takenParams = [] } = code;
  if (!initialTemplate && !config.xml)
    throw configurationProblem('A schema needs a document to check. Name one in "xml".');
  const launch: LaunchConfig = {
    ...config,
    ...(initialTemplate && { initialTemplate, xml: undefined }),
    params: Object.fromEntries(Object.entries(config.params).filter(([param]) => !takenParams.includes(param))),
  };
  const own = { config: launch, generated: code, checksIn: language.checksIn(code.maps), checkSource: undefined };
  return prepare({ ...request, ...own }, host).catch((error: unknown) => {
    // An error can come before the session has learnt the way out of the generated code.
    if (!(error instanceof Problem && error.place) || config.showGenerated) throw error;
    const { file, line, column } = error.place;
    const map = code.maps.find((each) => each.file === file);
    const place = map?.authored[map.tags[`${line}:${column}`] ?? -1]?.place;
    throw place ? new Problem(error.message, { ...error, place }) : error;
  });
}

function recordedCode(name: LanguageName, inputs: Inputs): GeneratedCode {
  const { code, sources }: Omit<Kept, 'compilers'> = JSON.parse(new Tokens(inputs.once(GENERATED, () => '')).text());
  if (areUnchanged(sources, inputs)) return code;
  throw new Problem(`A replay cannot compile ${name} anew, as the recording does not have its compiler`);
}

async function currentCode(
  name: LanguageName,
  language: SourceLanguage,
  request: TransformationRequest,
  host: LauncherServices,
): Promise<GeneratedCode> {
  const { config, inputs } = request;
  const { stylesheet = '', phase, schematronCompiler, scenario, params, catalogs, xinclude } = config;
  const cache = new ProgramCache(stylesheet);
  const { name: engineName, classpath, saxonOptions } = request.engine as EngineChoice;
  const engine = await host.engines.get(engineName, classpath, host, saxonOptions);
  const key = JSON.stringify([
    name,
    engine.description,
    phase,
    schematronCompiler,
    scenario,
    params,
    catalogs,
    xinclude,
    process.env.XSPEC_HOME,
  ]);
  let kept = (await cache.read<Kept>(key))?.value;
  if (kept && areUnchanged(kept.compilers, inputs.aside()) && areUnchanged(kept.sources, inputs))
    host.log(`${name} compiled to XSLT: taken from the cache`);
  else {
    const started = Date.now();
    host.progress(`Compiling ${path.basename(stylesheet)} to XSLT`);
    kept = await generate(language, request, host);
    host.log(`${name} compiled to XSLT in ${((Date.now() - started) / 1000).toFixed(1)} s`);
    await cache.write(key, kept);
  }
  if (config.record) inputs.keep(GENERATED, Tokens.of(JSON.stringify({ code: kept.code, sources: kept.sources })));
  return kept.code;
}

async function generate(
  language: SourceLanguage,
  request: TransformationRequest,
  host: LauncherServices,
): Promise<Kept> {
  const { config, inputs } = request;
  const [ofSources, ofCompilers] = [inputs.aside(), inputs.aside()];
  const run = compilerRunner(request, ofCompilers, host);
  const inMemory = new Set<string>();
  const compile: GeneratorTools['compile'] = (stylesheet, source, params) => {
    if (source.text !== undefined) inMemory.add(fileQuestion(source.uri));
    return run(stylesheet, source, params);
  };
  const trees = new SourceTrees(new XmlLoader({ catalogs: config.catalogs, inputs: ofSources }));
  const code = await language.generate(fileToUri(config.stylesheet as string), {
    config,
    trees,
    carried: carriedCompiler,
    compile,
  });
  for (const [question, input] of ofSources.used) inputs.keep(question, input);
  const compilers = statesOf(new Map([...ofCompilers.used].filter(([question]) => !inMemory.has(question))));
  return { code, sources: statesOf(ofSources.used), compilers };
}

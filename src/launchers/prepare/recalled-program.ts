import { hashOf } from '../../cache/hash';
import type { DialectChoice } from '../../dialects/choice';
import type { Executable, Failure, ModuleText, RunSetup } from '../../engine/engine';
import { buildFunctionsIn } from '../../inputs/build-functions';
import type { Division } from '../../partial/division';
import type { Layout } from '../../partial/layout';
import { PartialCompile } from '../../partial/partial-compile';
import { readUsageProfile } from '../../partial/usage-profile';
import { Problem } from '../../problem';
import type { Outline } from '../../program/outline';
import type { Program } from '../../program/program';
import { defaultCatalogs } from '../../xml';
import type { InputStates } from './input-states';
import { areUnchanged } from './input-states';
import type { Note } from './launch-context';
import type { Draft, ProgramLoader } from './program-loader';

/** What reading and instrumenting a stylesheet has found. */
export interface Findings {
  program: Program;
  dialect: DialectChoice;
  notes: Note[];
  /** What each rewrite has saved of its `memory`, in the order of the compiler's rewrites. */
  memories: unknown[];
  /** The state of every module, DTD, entity and catalog that went into the program. */
  files: InputStates;
}

interface Stored extends Findings {
  staticParams: string;
  /**
   * The cache key of the whole stylesheet's executable, or for a partial build, that of its full check. An engine
   * without a cache has none, and the entry's appendix is then the texts to compile.
   */
  cacheKey?: string;
  /** The version of the division, set only for a partial build. The division's layout is the entry's appendix. */
  version?: string;
}

/** Keeps a program that has compiled, so that the next launch need not parse a module. */
export async function rememberProgram(
  loader: ProgramLoader,
  found: Findings,
  code: Executable | Division | ModuleText[],
): Promise<void> {
  const stored: Stored = { ...found, staticParams: staticParamsOf(loader, found.program.outline) };
  if (Array.isArray(code)) return loader.cache.write(nameOf(loader), stored, JSON.stringify(code));
  const division = 'layout' in code ? code : undefined;
  const { cacheKey } = 'layout' in code ? code.usage.fullCheck : code;
  if (!cacheKey) return;
  const value = { ...stored, cacheKey, version: division?.version };
  await loader.cache.write(nameOf(loader), value, division && JSON.stringify(division.layout()));
}

/** The program of an earlier launch, if nothing that went into it has changed. */
export async function recallProgram(loader: ProgramLoader): Promise<Draft | undefined> {
  const entry = !loader.context.keepsPrograms ? undefined : await loader.cache.read<Stored>(nameOf(loader));
  if (!entry) return undefined;
  const { program, dialect, notes, memories, files, staticParams, cacheKey, version } = entry.value;
  const isCurrent =
    staticParams === staticParamsOf(loader, program.outline) && areUnchanged(files, loader.context.request.inputs);
  let compile: Draft['compile'] | undefined;
  if (isCurrent && cacheKey === undefined) {
    compile = async (warnings) => {
      const onWarning = (warning: Failure): void => warnings.report(warning);
      const compiled = await loader.compiler.compileTexts(JSON.parse(entry.appendix.toString()), (plain) => plain, {
        onWarning,
      });
      if (compiled instanceof Problem) throw compiled;
      return compiled;
    };
  } else if (isCurrent && version === undefined) {
    const executable = await loader.compiler.recall(cacheKey);
    compile = executable && (async () => executable);
  } else if (isCurrent && version !== undefined) {
    const usage = await readUsageProfile(loader.cache);
    let layout: Layout | undefined;
    const parseLayout = (): Layout => {
      layout ??= JSON.parse(entry.appendix.toString()) as Layout;
      return layout;
    };
    if (usage && usage.fullCheck.cacheKey === cacheKey) {
      compile = (_, setup) =>
        PartialCompile.compile({ version, layout: parseLayout, usage }, loader.partialHost, program, setup as RunSetup);
    }
  }
  if (!compile) {
    loader.compiler.engine.prepareCompiler?.();
    return undefined;
  }

  if (loader.isLaunched) await loader.adopt(dialect);
  for (const note of notes) loader.context.note(note);
  for (const [index, { memory }] of loader.compiler.rewrites.entries()) memory?.restore(memories[index]);
  loader.logStylesheet(program.outline.version, program.outline.modules);
  return { program, compile };
}

function nameOf({ context, source: { pass } }: ProgramLoader): string {
  const { engine, dialect, extensionObjects, ditaOt, xinclude, debug, compile, catalogs, stepIntoXPath } =
    context.config;
  return JSON.stringify([
    pass ? `pass ${pass.checksAssertions}` : 'program',
    [engine, context.engine.description, context.engine.classpath, context.resources.seal],
    [dialect, extensionObjects, ditaOt !== undefined, buildFunctionsIn(context.request.inputs)?.processor],
    context.request.generated?.modules.map(({ text }) => hashOf(text)),
    xinclude,
    debug,
    compile,
    stepIntoXPath,
    catalogs,
    defaultCatalogs(context.request.inputs),
  ]);
}

function staticParamsOf({ source }: ProgramLoader, { params, namespaces }: Outline): string {
  return JSON.stringify(Object.entries(source.paramsFor(namespaces)).filter(([name]) => params[name]));
}

import type { Executable } from '../../engine/engine';
import type { Division } from '../../partial/division';
import type { Layout } from '../../partial/layout';
import { PartialCompile } from '../../partial/partial-compile';
import { readUsageProfile } from '../../partial/usage-profile';
import type { Program } from '../../program/build';
import type { Outline } from '../../program/outline';
import { areUnchanged, environmentCatalogs, type FileStates, systemCatalogs } from '../../xml';
import type { LaunchContext, Note } from './launch-context';
import type { Draft } from './launcher';
import { paramExpressions } from './params';

/** What reading and instrumenting a stylesheet has found. */
export interface Findings {
  program: Program;
  notes: Note[];
  /** By rewrite. */
  memories: unknown[];
  /** Modules, DTDs, entities and catalogs. */
  files: FileStates;
}

interface Stored extends Findings {
  staticParams: string;
  /** Of the whole stylesheet, or else of the full check that a division relies on. */
  cacheKey: string;
  /** Of a division, whose layout is the entry's appendix. */
  version?: string;
}

/** Keeps a program that has compiled, so that the next launch need not parse a module. */
export async function rememberProgram(
  context: LaunchContext,
  found: Findings,
  code: Executable | Division,
): Promise<void> {
  const division = 'layout' in code ? code : undefined;
  const { cacheKey } = 'layout' in code ? code.usage.fullCheck : code;
  if (!cacheKey) return;
  const staticParams = staticParamsOf(context, found.program.outline);
  const stored: Stored = { ...found, staticParams, cacheKey, version: division?.version };
  await context.cache.write(nameOf(context), stored, division && JSON.stringify(division.layout()));
}

/** The program of an earlier launch, if nothing that went into it has changed. */
export async function recallProgram(context: LaunchContext): Promise<Draft | undefined> {
  const entry = context.choice.name === 'saxonjs' ? await context.cache.read<Stored>(nameOf(context)) : undefined;
  if (!entry) return undefined;
  const { program, notes, memories, files, staticParams, cacheKey, version } = entry.value;
  const isCurrent = staticParams === staticParamsOf(context, program.outline) && areUnchanged(files);
  let compile: Draft['compile'] | undefined;
  if (isCurrent && version === undefined) {
    const compiled = await context.compiler.recall(cacheKey);
    compile = compiled && (async () => compiled);
  } else if (isCurrent && version !== undefined) {
    const usage = await readUsageProfile(context.cache);
    let layout: Layout | undefined;
    const parseLayout = (): Layout => {
      layout ??= JSON.parse(entry.appendix.toString()) as Layout;
      return layout;
    };
    if (usage?.fullCheck.cacheKey === cacheKey) {
      compile = (setup) => PartialCompile.compile({ version, layout: parseLayout, usage }, context, program, setup);
    }
  }
  if (!compile) {
    context.compiler.engine.prepareCompiler?.();
    return undefined;
  }

  for (const note of notes) context.note(note);
  for (const [index, { memory }] of context.rewrites.entries()) memory?.restore(memories[index]);
  context.logStylesheet(program.outline.version, program.outline.modules);
  return { program, compile };
}

function nameOf({ config: { engine, debug, compile, catalogs } }: LaunchContext): string {
  return JSON.stringify(['program', engine, debug, compile, catalogs, environmentCatalogs() ?? systemCatalogs()]);
}

function staticParamsOf({ config }: LaunchContext, { params, namespaces }: Outline): string {
  const given = Object.entries(paramExpressions(config.params, namespaces));
  return JSON.stringify(given.filter(([name]) => params[name]));
}

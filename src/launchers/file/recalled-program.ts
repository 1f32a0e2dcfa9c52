import type { Compiled } from '../../engine/engine';
import type { Division } from '../../partial/division';
import type { Layout } from '../../partial/layout';
import { Excerpts } from '../../partial/partial-compile';
import { readExperience } from '../../partial/usage-profile';
import type { Program } from '../../program/build';
import type { Outline } from '../../program/outline';
import { areUnchanged, environmentCatalogs, type FileStates, systemCatalogs } from '../../xml';
import type { Note, Workshop } from './launch-context';
import type { Draft } from './launcher';
import { paramExpressions } from './params';

/** What reading and instrumenting a stylesheet has found. */
export interface Findings {
  program: Program;
  notes: Note[];
  /** By adaptation. */
  memories: unknown[];
  /** Modules, DTDs, entities and catalogs. */
  files: FileStates;
}

interface Stored extends Findings {
  staticParams: string;
  /** Of the whole stylesheet, or else of the scout that a division relies on. */
  cacheKey: string;
  /** Of a division, whose layout is the entry's appendix. */
  version?: string;
}

/** Keeps a program that has compiled, so that the next launch need not parse a module. */
export async function rememberProgram(workshop: Workshop, found: Findings, code: Compiled | Division): Promise<void> {
  const division = 'layout' in code ? code : undefined;
  const { cacheKey } = 'layout' in code ? code.experience.scout : code;
  if (!cacheKey) return;
  const staticParams = staticParamsOf(workshop, found.program.outline);
  const stored: Stored = { ...found, staticParams, cacheKey, version: division?.version };
  await workshop.cache.write(nameOf(workshop), stored, division && JSON.stringify(division.layout()));
}

/** The program of an earlier launch, if nothing that went into it has changed. */
export async function recallProgram(workshop: Workshop): Promise<Draft | undefined> {
  const entry = workshop.choice.name === 'saxonjs' ? await workshop.cache.read<Stored>(nameOf(workshop)) : undefined;
  if (!entry) return undefined;
  const { program, notes, memories, files, staticParams, cacheKey, version } = entry.value;
  const isCurrent = staticParams === staticParamsOf(workshop, program.outline) && areUnchanged(files);
  let compile: Draft['compile'] | undefined;
  if (isCurrent && version === undefined) {
    const compiled = await workshop.compiler.recall(cacheKey);
    compile = compiled && (async () => compiled);
  } else if (isCurrent && version !== undefined) {
    const experience = await readExperience(workshop.cache);
    let layout: Layout | undefined;
    const parseLayout = (): Layout => {
      layout ??= JSON.parse(entry.appendix.toString()) as Layout;
      return layout;
    };
    if (experience?.scout.cacheKey === cacheKey) {
      compile = (setup) => Excerpts.compile({ version, layout: parseLayout, experience }, workshop, program, setup);
    }
  }
  if (!compile) {
    workshop.compiler.engine.prepareCompiler?.();
    return undefined;
  }

  for (const note of notes) workshop.note(note);
  for (const [index, { memory }] of workshop.adaptations.entries()) memory?.restore(memories[index]);
  workshop.logStylesheet(program.outline.version, program.outline.modules);
  return { program, compile };
}

function nameOf({ config: { engine, debug, compile, catalogs } }: Workshop): string {
  return JSON.stringify(['program', engine, debug, compile, catalogs, environmentCatalogs() ?? systemCatalogs()]);
}

function staticParamsOf({ config }: Workshop, { params, namespaces }: Outline): string {
  const given = Object.entries(paramExpressions(config.params, namespaces));
  return JSON.stringify(given.filter(([name]) => params[name]));
}

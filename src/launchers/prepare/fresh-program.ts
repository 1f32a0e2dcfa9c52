import { warnOfLaterThanDotnet } from '../../dialects';
import { chooseDialect, declaresMsxsl } from '../../dialects/choice';
import type { HostModule } from '../../engine/engine';
import type { Division } from '../../partial/division';
import { divide, isDivisible } from '../../partial/division';
import { PartialCompile } from '../../partial/partial-compile';
import { readUsageProfile } from '../../partial/usage-profile';
import type { StylesheetDraft } from '../../program/stylesheet-draft';
import { standardAttribute } from '../../stylesheet/dom';
import type { Stylesheet } from '../../stylesheet/model';
import { isLongCompile } from '../engines';
import { statesOf } from './input-states';
import type { Draft, ProgramLoader } from './program-loader';
import { rememberProgram } from './recalled-program';

/** Reads, rewrites and instruments the stylesheet. A large one is then kept for the next launch. */
export async function freshProgram(loader: ProgramLoader): Promise<Draft> {
  const { context } = loader;
  // The main program's notes start with those about the catalogs.
  const firstNote = loader.source.pass ? context.notes.length : 0;
  // A dialect brings a compiler of its own, once this one has read the stylesheet.
  const reader = loader.compiler;
  const [{ build, division, hostModule }, asked] = await context.request.inputs.watch(async () =>
    buildFrom(await reader.load(), loader),
  );
  const { compiler } = loader;
  const program = build.program();
  const notes = context.notes.slice(firstNote);
  const memories = compiler.rewrites.map(({ memory }) => memory?.save());
  const isRepeatable = reader.hasOnlyReadModules && !hostModule && !loader.source.pass?.given && context.keepsPrograms;
  const isWorthKeeping = isRepeatable && (build.isLarge || division !== undefined);

  const compile: Draft['compile'] = async (warnings, setup) => {
    const texts = division && setup ? [] : build.texts();
    const executable =
      division && setup
        ? await PartialCompile.compile(division, loader.partialHost, program, setup)
        : await compiler.compile(
            { stylesheet: build.stylesheet, texts: () => texts },
            { onWarning: (warning) => warnings.report(warning) },
          );
    const found = {
      program,
      dialect: loader.dialectChoice,
      notes,
      memories,
      files: statesOf(new Map([...context.catalogInputs, ...asked])),
    };
    if (isWorthKeeping) await rememberProgram(loader, found, division ?? (compiler.engine.recall ? executable : texts));
    return executable;
  };
  return { program, hostModule, stylesheet: build, compile };
}

async function buildFrom(read: Stylesheet, loader: ProgramLoader): Promise<Built> {
  const { context } = loader;
  const { config, host } = context;
  host.signal.throwIfAborted();
  const { pass } = loader.source;
  if (loader.isLaunched) await loader.adopt(chooseDialect(read, config, context.engine));
  const { compiler } = loader;
  const stylesheet = loader.mustReadAgain ? await compiler.load() : read;
  loader.logStylesheet(standardAttribute(stylesheet.modules[0].root, 'version'), stylesheet.modules);
  loader.suggestsJava = config.engine !== 'fastest' && isLongCompile(context.choice.name, stylesheet);
  if (loader.isLaunched && config.dialect === 'auto' && !loader.dialect && declaresMsxsl(stylesheet)) {
    warnOfLaterThanDotnet(stylesheet, (message, place) => context.note(['warn', message, place]));
  }
  const hostModule = await loader.dialect?.start(stylesheet);
  const build = compiler.build(stylesheet);
  if (!config.debug) return { build, hostModule };
  if (compiler.engine.compilesSlowly && !hostModule && !pass && isDivisible(build, config.compile)) {
    const division = await divide(build, compiler, await readUsageProfile(loader.cache), host.signal);
    return { build, division };
  }
  return { build: build.addProbes().foldProbes(), hostModule };
}

interface Built {
  build: StylesheetDraft;
  division?: Division;
  hostModule?: HostModule;
}

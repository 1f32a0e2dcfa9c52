import { isForDotnet } from '../../dialects/dotnet';
import { type Division, divide, isDivisible } from '../../partial/division';
import { PartialCompile } from '../../partial/partial-compile';
import { readUsageProfile } from '../../partial/usage-profile';
import type { Build } from '../../program/build';
import { standardAttribute } from '../../stylesheet/dom';
import type { Stylesheet } from '../../stylesheet/model';
import { watchFiles } from '../../xml';
import { longCompileHint } from './engines';
import type { LaunchContext } from './launch-context';
import type { Draft } from './launcher';
import { rememberProgram } from './recalled-program';

/** Reads, rewrites and instruments the stylesheet. A large one is then kept for the next launch. */
export async function freshProgram(context: LaunchContext): Promise<Draft> {
  const [{ build, division, dotnet }, files] = await watchFiles(async () => buildFrom(await context.load(), context));
  const program = build.program();
  const notes = [...context.notes];
  const memories = context.rewrites.map(({ memory }) => memory?.save());
  const isWorthKeeping =
    context.compiler.hasOnlyReadModules &&
    context.choice.name === 'saxonjs' &&
    (build.isLarge || division !== undefined);

  const compile: Draft['compile'] = async (setup, warnings) => {
    const compiled = division
      ? await PartialCompile.compile(division, context, program, setup)
      : await context.compiler.compile(build, { onWarning: (warning) => warnings.report(warning) });
    const found = { program, notes, memories, files: { ...context.catalogFiles, ...files } };
    if (isWorthKeeping) await rememberProgram(context, found, division ?? compiled);
    return compiled;
  };
  return { program, dotnet, compile };
}

async function buildFrom(stylesheet: Stylesheet, context: LaunchContext): Promise<Built> {
  const { config, host } = context;
  host.signal.throwIfAborted();
  if (config.engine === 'auto' && isForDotnet(stylesheet)) {
    await context.use({ name: 'compiled', reason: 'the stylesheet is XSLT 1.0 and uses msxsl:' });
  }
  const { choice, compiler } = context;
  context.logStylesheet(standardAttribute(stylesheet.modules[0].root, 'version'), stylesheet.modules);
  context.hint = longCompileHint(choice.name, stylesheet);
  const dotnet = await context.dotnet?.start(stylesheet, config);
  const build = compiler.build(stylesheet);
  if (!config.debug) return { build, dotnet };
  if (choice.name === 'saxonjs' && isDivisible(build, config.compile)) {
    const division = await divide(build, compiler, await readUsageProfile(context.cache), host.signal);
    // A partial build takes seconds.
    context.hint = undefined;
    return { build, division };
  }
  return { build: build.addCheapestProbes(), dotnet };
}

interface Built {
  build: Build;
  division?: Division;
  dotnet?: Draft['dotnet'];
}

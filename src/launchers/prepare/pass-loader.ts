import { Problem } from '../../problem';
import type { EngineWarnings } from '../../program/engine-warnings';
import type { PassSource } from '../../program/pass-source';
import { passSourceOf } from '../../program/pass-source';
import type { CompiledProgram, PassLoader } from '../../program/passes';
import { freshProgram } from './fresh-program';
import type { LaunchContext } from './launch-context';
import { ProgramLoader } from './program-loader';
import { recallProgram } from './recalled-program';

/** Loads the passes of a launch in the way that its main stylesheet is loaded. */
export function passLoaderFor(context: LaunchContext, warnings: EngineWarnings): PassLoader {
  const { documents, config, host } = context;
  return {
    async locate(request) {
      await context.request.copy?.addPasses();
      return passSourceOf(request, documents.loader, config.cwd);
    },
    compile: (source) => compilePass(source, context, warnings).finally(() => host.endProgress()),
    warn: host.warn,
  };
}

async function compilePass(
  pass: PassSource,
  context: LaunchContext,
  warnings: EngineWarnings,
): Promise<CompiledProgram> {
  const loader = new ProgramLoader(context, { uri: pass.uri, pass, paramsFor: () => pass.staticParams });
  const { program, compile } = (await recallProgram(loader)) ?? (await freshProgram(loader));
  // Saxon hands a non-static parameter in "static-params" on to the run and SaxonJS does not, so the engine decides.
  const misplaced = Object.keys(pass.staticParams).find((name) => program.outline.params[name] === false);
  if (misplaced) throw new Problem(`"static-params" sets ${misplaced.replace('Q{}', '')}, which is not static`);
  const executable = await compile(warnings);
  loader.logCompile(executable);
  return { program, compiler: loader.compiler, executable };
}

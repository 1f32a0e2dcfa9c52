import { Problem } from '../../problem';
import type { Compiler } from '../../program/compiler';
import { highestStrand, probeFlagsOf } from '../../program/probe-flags';
import { Programs } from '../../program/programs';
import type { StylesheetDraft } from '../../program/stylesheet-draft';
import type { Transformation } from '../transformation';
import { Execution, type ExecutionSink } from './execution';

/**
 * Calls `use` with a new execution of the transformation, unseen by the user and apart from the one they step through.
 */
export async function withSideRun<Result>(
  { executable, setup }: Transformation,
  sink: Partial<ExecutionSink>,
  signal: AbortSignal,
  use: (execution: Execution) => Promise<Result>,
): Promise<Result> {
  const record = sink.recorded !== undefined;
  const execution = new Execution(executable, { ...setup, record }, { effect: () => undefined, ...sink });
  const close = (): void => void execution.close();
  signal.addEventListener('abort', close);
  try {
    signal.throwIfAborted();
    return await use(execution);
  } catch (error) {
    throw signal.aborted ? new Problem('The evaluation was cancelled') : error;
  } finally {
    signal.removeEventListener('abort', close);
    await execution.close();
  }
}

/** The same transformation, with its main program and each of its passes built anew by `build`. */
export async function rebuilt(
  transformation: Transformation,
  build: (compiler: Compiler) => Promise<StylesheetDraft>,
): Promise<Transformation> {
  const { compiler } = transformation.programs.main;
  const main = await build(compiler);
  const executable = await compiler.compile(main);
  const programs = new Programs(transformation.programs.readablePattern);
  const { table } = programs.add(main.program(), compiler);
  const passes = transformation.passes.rebuilt(programs, build);
  const setup = { ...transformation.setup, passes, probeFlags: probeFlagsOf(table), strands: highestStrand(table) };
  return { ...transformation, programs, passes, executable, setup };
}

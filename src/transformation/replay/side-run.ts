import { Problem } from '../../problem';
import type { Build } from '../../program/build';
import { Programs } from '../../program/programs';
import type { Transformation } from '../transformation';
import { Execution, type ExecutionSink } from './execution';

/** Lends `use` the same transformation anew, unseen by the user and apart from the run that they are stepping through. */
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

/** The same transformation with another build of its stylesheet. */
export async function withBuild(transformation: Transformation, build: Build): Promise<Transformation> {
  const { compiler } = transformation.programs.main;
  const executable = await compiler.compile(build);
  const programs = new Programs(transformation.programs.readablePattern);
  const { table } = programs.add(build.program(), compiler);
  const setup = { ...transformation.setup, probeFlags: new Uint8Array(table.probes.length) };
  return { ...transformation, programs, executable, setup };
}

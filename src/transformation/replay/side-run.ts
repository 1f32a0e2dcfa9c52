import type { Prepared } from '../../launchers/file/launcher';
import { Problem } from '../../problem';
import type { Build } from '../../program/build';
import { Execution, type ExecutionSink } from './execution';

/** Lends `use` the same transformation anew, unseen by the user and apart from the run that they are stepping through. */
export async function withSideRun<Result>(
  { compiled, setup }: Pick<Prepared, 'compiled' | 'setup'>,
  sink: Partial<ExecutionSink>,
  signal: AbortSignal,
  use: (execution: Execution) => Promise<Result>,
): Promise<Result> {
  const record = sink.recorded !== undefined;
  const execution = new Execution(compiled, { ...setup, record }, { effect: () => undefined, ...sink });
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

/** The same launch with another build of its stylesheet. */
export async function withBuild(prepared: Prepared, build: Build): Promise<Prepared> {
  const compiled = await prepared.compiler.compile(build);
  const program = build.program();
  const setup = { ...prepared.setup, probeFlags: new Uint8Array(program.table.probes.length) };
  return { ...prepared, program, compiled, setup };
}

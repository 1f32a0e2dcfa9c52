import { Problem } from '../../problem';
import type { Rewrite } from '../../stylesheet/rewrite';
import type { Documents } from '../../xml/documents';
import type { Resources } from '../engine';
import { type CompileOptions, type Engine, EngineError, type Executable, type ModuleText } from '../engine';
import type { Notation } from '../runtime/notation';
import { HOST_CALLS } from '../runtime/notation';
import type { Saxon } from './find-saxon';
import { Job } from './job';
import type { JvmCommand } from './jvm';
import { Jvms } from './jvms';
import { outsideServices } from './outside-services';
import { JavaRun } from './run';

/** How many compiled jobs may wait for a run. Each holds a thread and some megabytes. */
const MAX_SPARES = 3;

/** The code by which host/SaxonSetup.java says that an initializer or the configuration file is at fault. */
const BAD_SETUP = 'SETUP';

/** The engine for Saxon, in a JVM that stays warm. Every run has a compile of its own; host/Job.java says why. */
export class SaxonJavaEngine implements Engine {
  readonly description: string;
  readonly hasExslt: boolean;
  readonly classpath: string[];
  readonly callsExtensions = true;
  readonly callsAcrossPasses = true;
  private readonly jvms: Jvms;
  /** The jobs that are compiled ahead of a run, by their modules, oldest first. */
  private readonly spares = new Map<ModuleText[], Job>();
  /** The number by which the JVM knows the jobs of one transformation. */
  private readonly numbers = new WeakMap<Resources, number>();

  constructor({ edition, version, jar, needs, others }: Saxon, javaVersion: string, command: JvmCommand) {
    this.description = `Saxon-${edition} ${version} on Java ${javaVersion}`;
    this.hasExslt = edition !== 'HE';
    this.classpath = [...new Set([...others, jar, ...needs])];
    this.jvms = new Jvms(command, others.length > 0);
  }

  notation(): Notation {
    return HOST_CALLS;
  }

  /** Nothing needs rewriting: Saxon on Java has resolvers, and handles DTDs and encodings itself. */
  rewrites(documents: Documents): Rewrite[] {
    return [{ services: outsideServices(documents) }];
  }

  async compile(
    modules: ModuleText[],
    { signal, resources, onCompile, onWarning, pass }: CompileOptions,
  ): Promise<Executable> {
    signal.throwIfAborted();
    const number = this.numbers.get(resources) ?? this.begin(resources, signal);
    const newJob = (): Job => new Job(this.jvms.of(number), modules, resources, number);
    const nextJob = (): Job => {
      const spare = this.take(modules);
      if (spare?.jvm === this.jvms.of(number)) return spare;
      spare?.kill();
      return newJob();
    };
    // Each run compiles its own passes, when it starts them.
    if (!pass) {
      onCompile();
      const first = newJob();
      first.onWarning = onWarning;
      this.keep(modules, await compiledOrThrow(first, signal));
    }
    return {
      code: modules,
      prepareSpare: () => void (signal.aborted || this.keep(modules, nextJob())),
      start: (setup, steering, listener) => new JavaRun(nextJob(), setup, steering, listener),
    };
  }

  async dispose(): Promise<void> {
    await this.jvms.end();
  }

  private begin(resources: Resources, signal: AbortSignal): number {
    const number = this.jvms.begin();
    this.numbers.set(resources, number);
    signal.addEventListener('abort', () => {
      for (const [modules, job] of this.spares) if (job.resources === resources) this.take(modules)?.kill();
      this.jvms.dispose(number);
    });
    return number;
  }

  private keep(modules: ModuleText[], job: Job): void {
    this.spares.set(modules, job);
    for (const old of [...this.spares.keys()].slice(0, -MAX_SPARES)) this.take(old)?.kill();
  }

  private take(modules: ModuleText[]): Job | undefined {
    const job = this.spares.get(modules);
    this.spares.delete(modules);
    return job?.jvm.takesJobs ? job : undefined;
  }
}

async function compiledOrThrow(job: Job, signal: AbortSignal): Promise<Job> {
  const abort = (): void => job.onFailure({ message: 'The compile was ended' });
  signal.addEventListener('abort', abort);
  job.setInUse(true);
  const failure = await job.compiled;
  job.setInUse(false);
  signal.removeEventListener('abort', abort);
  if (!failure) return job;
  job.kill();
  signal.throwIfAborted();
  throw failure.code === BAD_SETUP
    ? new Problem(failure.message, { blame: 'configuration' })
    : new EngineError(failure);
}

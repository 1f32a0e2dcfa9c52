import { Inputs } from '../../inputs/inputs';
import type { LaunchConfig } from '../../launch/config';
import { messageOf, Problem } from '../../problem';
import type { SourceMap } from '../../transformation/source-map';
import type { Original, Transformation } from '../../transformation/transformation';
import { XmlLoader } from '../../xml';
import type { LauncherServices } from '../launcher';
import type { TransformationRequest } from '../prepare/request';
import { Agents } from './agents';
import type { Held } from './held';
import { Interest, type Verdict } from './interest';
import { ModuleFiles } from './module-files';
import { confirmed, differenceOf, nameOf, obstacleOf, problemInBuild, sourceFileOf } from './original';

/** How a launcher wants the transformations of its build to be treated. */
export interface Policy {
  sourceMap: SourceMap;
  /** Whether to fill `Held.messages`, for a build that does not print them itself. */
  notesMessages?: boolean;
  /** Whether to debug a transformation. `interest` knows whether anything would stop in it. */
  wants(held: Held, interest: Interest): Promise<Verdict>;
  /** Whether to be offered a transformation that takes long before it has ended, as it may never end. */
  wantsLongRuns(): boolean;
  /** Called once for each copy, just before it runs. */
  stopsOnEntry(): boolean;
  showsMessage(text: string): boolean;
  /** The build goes on after a transformation that was offered. `wasCopied` if a copy of it has been debugged. */
  released?(held: Held, wasCopied: boolean): void;
  ran?(stylesheet: string | undefined, milliseconds: number): void;
  /** A transformation that was wanted has failed in the build. `isShown` if the user has seen the error at a stop. */
  failed(problem: Problem, isShown: boolean): void;
}

/** How often to ask for the running transformations while a pause is wanted, as one may start at any time. */
const PAUSE_POLL_MS = 200;

/** A transformation that has run this long is offered before its end. A copy made after the end has all its inputs. */
const LONG_RUN_MS = 10_000;
const LONG_RUN_POLL_MS = 1000;

/** An original is ahead of its copy, so this is ample for it to fail where the copy has. */
const FAILS_TOO_MS = 2000;

const ignore = (): void => undefined;

/** A build with the agent in its JVMs. It yields a copy of each transformation in which something may stop. */
export class WatchedBuild {
  agents!: Agents;
  private readonly moduleFiles: ModuleFiles;
  private readonly interest: Interest;
  private readonly queue: Held[] = [];
  private readonly said = new Set<string>();
  private wake = ignore;

  private constructor(
    private readonly config: LaunchConfig,
    private host: LauncherServices,
    private policy: Policy,
  ) {
    this.moduleFiles = new ModuleFiles(new XmlLoader({ catalogs: config.catalogs }));
    this.interest = new Interest(this.moduleFiles, policy.sourceMap);
  }

  /** Gets ready for the build's JVMs. The caller must close `agents`. Throws a `Problem` if Java cannot be used. */
  static async open(config: LaunchConfig, host: LauncherServices, policy: Policy): Promise<WatchedBuild> {
    const build = new WatchedBuild(config, host, policy);
    build.agents = await Agents.start({
      signal: host.editLoop ?? host.signal,
      stampAttribute: policy.sourceMap.stampAttributes[0],
      notesMessages: policy.notesMessages,
      ran: policy.ran ?? ignore,
      offered: (held) => void build.consider(held),
      warn: (message) => build.warnOnce(message),
    });
    return build;
  }

  /** Has the JVMs that are still alive serve a further launch. */
  handOver(host: LauncherServices, policy: Policy): this {
    this.host = host;
    this.policy = policy;
    this.queue.length = 0;
    this.agents.revise();
    return this;
  }

  /** An environment in which every JVM loads the agent. */
  environment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
    return { ...env, JAVA_TOOL_OPTIONS: [env.JAVA_TOOL_OPTIONS, this.agents.option].filter(Boolean).join(' ') };
  }

  /** Yields copies, one at a time, until `running` has settled. Then it gives that result. */
  async *debugWhile<Result>(running: Promise<Result>, jvmsStayAlive = false): AsyncGenerator<Transformation, Result> {
    const { agents, host } = this;
    let hasEnded = false;
    const end = (): void => {
      hasEnded = true;
      this.wake();
    };
    running.then(end, end);
    host.onStopRequests(() => agents.revise());
    const polls = [
      setInterval(() => host.stopRequests().wantsPause && agents.offerRunning(0), PAUSE_POLL_MS),
      setInterval(() => this.policy.wantsLongRuns() && agents.offerRunning(LONG_RUN_MS), LONG_RUN_POLL_MS),
    ];
    try {
      while (!hasEnded) {
        const held = this.queue.shift();
        if (held) yield* this.debug(held);
        else await new Promise<void>((resolve) => (this.wake = resolve));
      }
      if (!jvmsStayAlive) await agents.drain();
      return await running;
    } finally {
      polls.forEach(clearInterval);
      host.onStopRequests(undefined);
    }
  }

  /** Lets a transformation go at once unless it is wanted, so that it never waits for a stop on another thread. */
  private async consider(held: Held): Promise<void> {
    if (!(await this.isWanted(held))) return;
    this.queue.push(held);
    this.wake();
  }

  private async isWanted(held: Held): Promise<boolean> {
    const { revision } = this.agents;
    const verdict = await this.policy.wants(held, this.interest).catch((error: unknown) => {
      if (!held.isOver) this.giveUp(held, messageOf(error));
      return 'no';
    });
    if (verdict === 'yes') return !held.isOver;
    this.policy.released?.(held, false);
    held.release({ ignoredAt: verdict === 'never' ? revision : undefined });
    return false;
  }

  private async *debug(held: Held): AsyncGenerator<Transformation, void> {
    // The user may have removed the breakpoint, or had their pause, while this one waited.
    if (!(await this.isWanted(held))) return;
    let isLost = false;
    const copy = await this.copyOf(held, () => (isLost = true));
    if (copy) yield copy;
    this.policy.released?.(held, copy !== undefined);
    held.release({ as: isLost || (held.isEarly && !copy) ? 'lost' : 'debugged' });
  }

  /** `onLost` is called if an early copy has ended with an error that its original does not have. */
  private async copyOf(held: Held, onLost: () => void): Promise<Transformation | undefined> {
    const { config, host, policy } = this;
    const name = nameOf(held, policy.sourceMap);
    try {
      const obstacle = obstacleOf(held);
      if (obstacle) throw new Problem(obstacle);
      host.log(`Debugging ${name}${held.isEarly ? ', which goes on in the build meanwhile' : ''}`);
      host.progress(`Preparing ${name}`);
      const [{ copyRequest }, { prepare }] = await Promise.all([
        import('./copies.js'),
        import('../prepare/prepare.js'),
      ]);
      const original: Original = {
        name,
        stopsOnEntry: policy.stopsOnEntry.bind(policy),
        runningMs: held.isEarly ? held.milliseconds : undefined,
        showsMessage: policy.showsMessage,
        async confirm(problem) {
          await held.update(FAILS_TOO_MS);
          return confirmed(problem, held);
        },
        async copyEnded(problem, isShown) {
          await held.update(FAILS_TOO_MS);
          const difference = differenceOf(problem, held, name);
          if (difference) host.warn(difference, problem?.place);
          if (difference && problem && held.isEarly) return onLost();
          if (held.outcome !== 'failed' || !held.failure) return;
          policy.failed(difference || !problem ? problemInBuild(held.failure, copy.programs) : problem, isShown);
        },
      };
      const marked = (): string[] => host.stopRequests().breakpoints.flatMap(({ file }) => file ?? []);
      const inputs = new Inputs();
      const request: TransformationRequest = {
        config: { ...config, engine: 'saxon-java', stylesheet: undefined, xml: sourceFileOf(held, policy.sourceMap) },
        engine: { name: 'saxon-java', reason: 'the build runs it', classpath: held.saxonJars },
        sourceMap: policy.sourceMap,
        inputs,
        original,
        copy: await copyRequest(config, inputs, {
          held,
          filesOf: (compiled) => this.moduleFiles.originalsOf(compiled, held, marked()),
          caveat: (message) => this.warnOnce(message),
          trace: host.trace,
        }),
      };
      const copy: Transformation = await prepare(request, { ...host, log: host.trace });
      return copy;
    } catch (error) {
      host.signal.throwIfAborted();
      host.endProgress();
      this.giveUp(held, error instanceof Problem ? error.describe(config.cwd) : messageOf(error));
      if (held.outcome === 'failed' && held.failure) policy.failed(problemInBuild(held.failure), false);
      return undefined;
    }
  }

  private giveUp(held: Held, cause: string): void {
    const stylesheet = nameOf({ packages: held.packages }, this.policy.sourceMap);
    this.warnOnce(`Nothing can stop in ${stylesheet}, because no copy of it can be made: ${cause}`);
  }

  private warnOnce(message: string): void {
    if (!this.said.has(message)) this.host.warn(message);
    this.said.add(message);
  }
}

import type { LaunchConfig } from '../../launch/config';
import { messageOf, Problem } from '../../problem';
import type { SourceMap } from '../../transformation/source-map';
import type { Original, Transformation } from '../../transformation/transformation';
import { XmlLoader } from '../../xml';
import type { LauncherServices } from '../launcher';
import { Agents } from './agents';
import { Interest, type Verdict } from './interest';
import { ModuleFiles } from './module-files';
import type { Offered } from './offered';
import { confirmed, differenceOf, nameOf, problemInBuild } from './original';
import { Recorders } from './recorders/recorders';

/** How a launcher wants the transformations of its build to be treated. */
export interface Policy {
  sourceMap: SourceMap;
  /** Whether to fill `Offered.messages`, for a build that does not print them itself. */
  notesMessages?: boolean;
  /** Whether to debug a transformation. `interest` knows whether anything would stop in it. */
  wants(held: Offered, interest: Interest): Promise<Verdict>;
  /** Whether to be offered a transformation that takes long before it has ended, as it may never end. */
  wantsLongRuns(): boolean;
  /** Called once for each copy, just before it runs. */
  stopsOnEntry(): boolean;
  showsMessage(text: string): boolean;
  /** The build goes on after a transformation that was offered. `wasCopied` if a copy of it has been debugged. */
  released?(held: Offered, wasCopied: boolean): void;
  ran?(stylesheet: string | undefined, milliseconds?: number): void;
  /** A transformation that was wanted has failed in the build. `isShown` if the user has seen the error at a stop. */
  failed(problem: Problem, isShown: boolean): void;
}

interface WatchOptions {
  /** Whether to put recorders into the build's processes, for other processors than Saxon on Java. */
  watchesAllProcessors?: boolean;
  /** Hears why Java cannot be used. Without it, that is thrown. */
  onNoJava?(problem: Problem): void;
}

/** How often to ask for the running transformations while a pause is wanted, as one may start at any time. */
const PAUSE_POLL_MS = 200;

/** A transformation that has run this long is offered before its end. A copy made after the end has all its inputs. */
const LONG_RUN_MS = 10_000;
const LONG_RUN_POLL_MS = 1000;

/** An original is ahead of its copy, so this is ample for it to fail where the copy has. */
const FAILS_TOO_MS = 2000;

const ignore = (): void => undefined;

/** A build with the agent in its JVMs, and perhaps recorders in all its processes. It yields a copy of each transformation in which something may stop. */
export class WatchedBuild {
  /** They are absent if Java cannot be used. */
  agents?: Agents;
  recorders?: Recorders;
  /** Goes up whenever the user changes where to stop. */
  private revision = 0;
  private readonly moduleFiles: ModuleFiles;
  private readonly interest: Interest;
  private readonly queue: Offered[] = [];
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

  /** Gets ready for the build's processes. The caller must close it. */
  static async open(
    config: LaunchConfig,
    host: LauncherServices,
    policy: Policy,
    { watchesAllProcessors, onNoJava }: WatchOptions = {},
  ): Promise<WatchedBuild> {
    const build = new WatchedBuild(config, host, policy);
    build.agents = await Agents.start({
      signal: host.editLoop ?? host.signal,
      stampAttribute: policy.sourceMap.stampAttributes[0],
      notesMessages: policy.notesMessages,
      ran: policy.ran ?? ignore,
      offered: (held) => void build.consider(held),
      warn: (message) => build.warnOnce(message),
    }).catch((error: unknown) => {
      if (!onNoJava || !(error instanceof Problem)) throw error;
      onNoJava(error);
      return undefined;
    });
    if (watchesAllProcessors)
      build.recorders = new Recorders(config.catalogs, (offered) => void build.consider(offered));
    return build;
  }

  /** Has the JVMs that are still alive serve a further launch. */
  handOver(host: LauncherServices, policy: Policy): this {
    this.host = host;
    this.policy = policy;
    this.queue.length = 0;
    this.revise();
    return this;
  }

  /** An environment in which every JVM loads the agent. */
  environment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
    if (!this.agents) return env;
    return { ...env, JAVA_TOOL_OPTIONS: [env.JAVA_TOOL_OPTIONS, this.agents.option].filter(Boolean).join(' ') };
  }

  /** Like `environment`, and other programs load their recorders. */
  async recordingEnvironment(env: NodeJS.ProcessEnv): Promise<NodeJS.ProcessEnv> {
    return this.environment((await this.recorders?.environment(env)) ?? env);
  }

  /** Disconnects, after which any process that still runs goes on unwatched. */
  close(): void {
    this.agents?.close();
    this.recorders?.close();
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
    host.onStopRequests(() => this.revise());
    const polls = [
      setInterval(() => host.stopRequests().wantsPause && agents?.offerRunning(0), PAUSE_POLL_MS),
      setInterval(() => this.policy.wantsLongRuns() && agents?.offerRunning(LONG_RUN_MS), LONG_RUN_POLL_MS),
    ];
    try {
      while (!hasEnded) {
        const held = this.queue.shift();
        if (held) yield* this.debug(held);
        else await new Promise<void>((resolve) => (this.wake = resolve));
      }
      if (!jvmsStayAlive) await agents?.drain();
      for (const { stylesheet, milliseconds } of this.recorders?.ran() ?? [])
        this.policy.ran?.(stylesheet, milliseconds);
      return await running;
    } finally {
      polls.forEach(clearInterval);
      host.onStopRequests(undefined);
    }
  }

  private revise(): void {
    this.revision++;
    this.agents?.revise(this.revision);
    this.recorders?.revise(this.revision);
  }

  /** Lets a transformation go at once unless it is wanted, so that it never waits for a stop on another thread. */
  private async consider(held: Offered): Promise<void> {
    if (!(await this.isWanted(held))) return;
    this.queue.push(held);
    this.wake();
  }

  private async isWanted(held: Offered): Promise<boolean> {
    const { revision } = this;
    const verdict = await this.policy.wants(held, this.interest).catch((error: unknown) => {
      if (!held.isOver) this.giveUp(held, messageOf(error));
      return 'no';
    });
    if (verdict === 'yes') return !held.isOver;
    this.policy.released?.(held, false);
    held.release({ ignoredAt: verdict === 'never' ? revision : undefined });
    return false;
  }

  private async *debug(held: Offered): AsyncGenerator<Transformation, void> {
    // The user may have removed the breakpoint, or had their pause, while this one waited.
    if (!(await this.isWanted(held))) return;
    let isLost = false;
    const copy = await this.copyOf(held, () => (isLost = true));
    if (copy) yield copy;
    this.policy.released?.(held, copy !== undefined);
    held.release({ as: isLost || (held.isEarly && !copy) ? 'lost' : 'debugged' });
  }

  /** `onLost` is called if an early copy has ended with an error that its original does not have. */
  private async copyOf(held: Offered, onLost: () => void): Promise<Transformation | undefined> {
    const { config, host, policy } = this;
    const name = nameOf(held, policy.sourceMap);
    try {
      if (held.obstacle) throw new Problem(held.obstacle);
      host.log(`Debugging ${name}${held.isEarly ? ', which goes on in the build meanwhile' : ''}`);
      host.progress(`Preparing ${name}`);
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
          if (difference && !original.caveat) host.warn(difference, problem?.place);
          if (difference && problem && held.isEarly) return onLost();
          if (held.outcome !== 'failed' || !held.failure) return;
          policy.failed(difference || !problem ? problemInBuild(held.failure, copy.programs) : problem, isShown);
        },
      };
      const marked = (): string[] => host.stopRequests().breakpoints.flatMap(({ file }) => file ?? []);
      const copy: Transformation = await held.prepareCopy(original, {
        ...{ config, host, sourceMap: policy.sourceMap },
        filesOf: (compiled) => this.moduleFiles.originalsOf(compiled, held, marked()),
        caveat: (message) => this.warnOnce(message),
      });
      return copy;
    } catch (error) {
      host.signal.throwIfAborted();
      host.endProgress();
      this.giveUp(held, error instanceof Problem ? error.describe(config.cwd) : messageOf(error));
      if (held.outcome === 'failed' && held.failure) policy.failed(problemInBuild(held.failure), false);
      return undefined;
    }
  }

  private giveUp(held: Offered, cause: string): void {
    const stylesheet = nameOf({ stylesheet: held.stylesheet }, this.policy.sourceMap);
    this.warnOnce(`Nothing can stop in ${stylesheet}, because no copy of it can be made: ${cause}`);
  }

  private warnOnce(message: string): void {
    if (!this.said.has(message)) this.host.warn(message);
    this.said.add(message);
  }
}

import path from 'node:path';
import type { LaunchConfig } from '../../launch/config';
import { Problem } from '../../problem';
import type { Transformation } from '../../transformation/transformation';
import { fileKey } from '../../xml';
import { WatchedBuild } from '../command/watched-build';
import type { LauncherServices } from '../launcher';
import { ResidentToolkit } from './build/run-toolkit';
import { type DitaLaunch, prepareLaunch } from './prepare-launch';
import type { PreprocessingWatcher } from './services';
import { StepPolicy } from './step-policy';
import { findToolkit, saxonClasspath } from './toolkit';

/** With `reload`, the toolkit's JVM and the agent in it serve one launch after the other. */
interface EditLoop {
  resident: ResidentToolkit;
  build?: WatchedBuild;
}

const editLoops = new WeakMap<AbortSignal, EditLoop>();

/**
 * Has the toolkit preprocess, yields a copy of each step in which something may stop, and gives the launch for the
 * page. Throws a `Problem`, also if a step has failed for this page.
 */
export async function* debugPreprocessing(
  config: LaunchConfig,
  host: LauncherServices,
): AsyncGenerator<Transformation, DitaLaunch> {
  const policy = new StepPolicy(config, host);
  const loop = host.editLoop && editLoopOf(host.editLoop);
  const build = loop?.build?.handOver(host, policy) ?? (await watch(config, host, policy));
  const services = { ...host, resident: loop?.resident };
  if (typeof build === 'string') return explaining(await prepareLaunch(config, services), build);
  if (loop) loop.build = build;

  const watcher: PreprocessingWatcher = {
    whyRunAgain: (cached) => policy.whyRunAgain(cached),
    reused: ({ events = [] }) => policy.show(events),
    environment: (env) => build.environment(env),
    events: () => policy.events.splice(0),
  };
  try {
    host.explainUnloaded(() => 'Waiting for DITA-OT to run this file');
    const launch = yield* build.debugWhile(prepareLaunch(config, { ...services, watcher }), loop !== undefined);
    if (policy.failure) throw policy.failure;
    const subject = config.xml ? `${path.basename(config.xml)} or a map` : 'a map';
    return explaining(
      launch,
      `but it did not run on ${subject} while the breakpoint was set. Restart, or set "xml" to a topic that it runs on`,
    );
  } catch (error) {
    // The toolkit reports a step's error without its place, or goes on as if there were none.
    throw policy.failure && !host.signal.aborted ? policy.failure : error;
  } finally {
    if (!loop || host.editLoop?.aborted) build.close();
  }
}

function editLoopOf(signal: AbortSignal): EditLoop {
  const known = editLoops.get(signal);
  if (known) return known;
  const loop: EditLoop = { resident: new ResidentToolkit(signal) };
  editLoops.set(signal, loop);
  signal.addEventListener('abort', () => loop.build?.close());
  return loop;
}

/** Gets ready to watch the toolkit's build, or says why that cannot be done. */
async function watch(config: LaunchConfig, host: LauncherServices, policy: StepPolicy): Promise<WatchedBuild | string> {
  if (!config.debug) return 'which is not debugged';
  if (config.ditaOt?.temp) return 'which does not run with ditaOt.temp';
  const toolkit = findToolkit(config.ditaOt?.home);
  if (saxonClasspath(toolkit).length === 0) {
    return `where stops need Saxon 10 or later, as in DITA-OT 3.7. DITA-OT ${toolkit.version} has an older one`;
  }
  return WatchedBuild.open({ ...config, catalogs: [...config.catalogs, toolkit.catalog] }, host, policy).catch(
    (error: unknown) => {
      if (error instanceof Problem) return `which cannot be debugged here. ${error.message}`;
      throw error;
    },
  );
}

/** Adds the reason for a breakpoint that only preprocessing could have bound. */
function explaining(launch: DitaLaunch, reason: string): DitaLaunch {
  const explainUnloaded = (file: string): string | undefined =>
    launch.preprocessingModules.some((module) => fileKey(module) === fileKey(file))
      ? `This file belongs to preprocessing, ${reason}`
      : launch.explainUnloaded(file);
  return { ...launch, explainUnloaded };
}

import type { LaunchConfig } from '../launch/config';
import type { Transformation } from '../transformation/transformation';
import { ditaSourceMap, prepareDitaLaunch, unresolvedReferenceWarning } from './dita';
import { prepareFile } from './file/launcher';
import type { Launcher, LauncherHost } from './launcher';

export function launcherFor(config: LaunchConfig): Launcher {
  return config.ditaOt ? launchDitaOt : launchFile;
}

/** Launches one stylesheet. Its source may still be DITA, as the author wrote it or from a build's temp folder. */
async function* launchFile(config: LaunchConfig, host: LauncherHost): AsyncIterable<Transformation> {
  yield prepareFile(config, host, {
    sourceMap: ditaSourceMap,
    checkSource: (uri, loader, modules) => unresolvedReferenceWarning(uri, loader, modules, config.params),
  });
}

async function* launchDitaOt(launch: LaunchConfig, host: LauncherHost): AsyncIterable<Transformation> {
  const { config, saxonClasspath, explainUnloaded, whereabouts } = await prepareDitaLaunch(launch, host);
  const sourceMap = { ...ditaSourceMap, explainUnloaded, whereabouts };
  yield prepareFile(config, host, { sourceMap, toolkitClasspath: saxonClasspath, userParams: launch.params });
}

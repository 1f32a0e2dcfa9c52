import type { LaunchConfig } from '../launch/config';
import type { Transformation } from '../transformation/transformation';
import { ditaSourceMap, unresolvedReferenceWarning } from './dita';
import type { Launcher, LauncherServices } from './launcher';

/** Each launcher loads its code when it starts, so that a build does not wait for code that it may never need. */
export function launcherFor(config: LaunchConfig): Launcher {
  if (config.command) return launchCommand;
  return config.ditaOt ? launchDitaOt : launchFile;
}

/** Launches one stylesheet. Its source may still be DITA, as the author wrote it or from a build's temp folder. */
async function* launchFile(config: LaunchConfig, host: LauncherServices): AsyncGenerator<Transformation, undefined> {
  const { prepareFile } = await import('./file/launcher.js');
  yield prepareFile(config, host, {
    sourceMap: ditaSourceMap,
    checkSource: (uri, loader, modules) => unresolvedReferenceWarning(uri, loader, modules, config.params),
  });
}

async function* launchDitaOt(launch: LaunchConfig, host: LauncherServices): AsyncGenerator<Transformation, undefined> {
  const { debugPreprocessing } = await import('./dita/preprocessing.js');
  const { config, saxonClasspath, explainUnloaded, whereabouts } = yield* debugPreprocessing(launch, host);
  const { prepareFile } = await import('./file/launcher.js');
  const sourceMap = { ...ditaSourceMap, explainUnloaded, whereabouts };
  const preparing: LauncherServices['preparing'] = (transformation) => {
    host.explainUnloaded(undefined);
    host.preparing(transformation);
  };
  yield prepareFile(
    config,
    { ...host, preparing },
    { sourceMap, toolkitClasspath: saxonClasspath, userParams: launch.params },
  );
}

async function* launchCommand(config: LaunchConfig, host: LauncherServices): AsyncGenerator<Transformation, number> {
  const { debugCommand } = await import('./command/launcher.js');
  return yield* debugCommand(config, host, ditaSourceMap);
}

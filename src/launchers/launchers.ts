import path from 'node:path';
import { Inputs } from '../inputs/inputs';
import type { LaunchConfig } from '../launch/config';
import type { Transformation } from '../transformation/transformation';
import { ditaSourceMap, unresolvedReferenceWarning } from './dita';
import type { Launcher, LauncherServices } from './launcher';
import type { TransformationRequest } from './prepare/request';

/** Each launcher loads its code when it starts, so that a build does not wait for code that it may never need. */
export function launcherFor(config: LaunchConfig): Launcher {
  if (config.replay) return launchReplay;
  if (config.command) return launchCommand;
  return config.ditaOt ? launchDitaOt : launchFile;
}

/** Launches one stylesheet. Its source may still be DITA, as the author wrote it or from a build's temp folder. */
async function* launchFile(config: LaunchConfig, host: LauncherServices): AsyncGenerator<Transformation, undefined> {
  const { prepareLaunched } = await import('./prepare-launched.js');
  const checkSource: TransformationRequest['checkSource'] = (uri, loader, modules) =>
    unresolvedReferenceWarning(uri, loader, modules, config.params);
  yield prepareLaunched({ config, inputs: new Inputs(), sourceMap: ditaSourceMap, checkSource }, host);
}

async function* launchDitaOt(launch: LaunchConfig, host: LauncherServices): AsyncGenerator<Transformation, undefined> {
  const { debugPreprocessing } = await import('./dita/preprocessing.js');
  const dita = yield* debugPreprocessing(launch, host);
  const { config, saxonClasspath, explainUnloaded, explainParameter, whereabouts, inputs } = dita;
  const { prepare } = await import('./prepare/prepare.js');
  const sourceMap = { ...ditaSourceMap, explainUnloaded, explainParameter, whereabouts };
  const preparing: LauncherServices['preparing'] = (transformation) => {
    host.explainUnloaded(undefined);
    host.preparing(transformation);
  };
  const request = {
    config,
    inputs,
    sourceMap,
    toolkitClasspath: saxonClasspath,
    methodJars: saxonClasspath.length > 0 ? [] : [path.join(dita.toolkit.home, 'lib', 'dost.jar')],
    userParams: launch.params,
  };
  yield prepare(request, { ...host, preparing });
}

async function* launchCommand(config: LaunchConfig, host: LauncherServices): AsyncGenerator<Transformation, number> {
  const { debugCommand } = await import('./command/launcher.js');
  return yield* debugCommand(config, host, ditaSourceMap);
}

async function* launchReplay(config: LaunchConfig, host: LauncherServices): AsyncGenerator<Transformation, undefined> {
  const { replay } = await import('./replay/launcher.js');
  return yield* replay(config, host, ditaSourceMap);
}

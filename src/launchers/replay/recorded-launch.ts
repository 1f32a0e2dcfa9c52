import { Inputs } from '../../inputs/inputs';
import type { LaunchConfig } from '../../launch/config';
import type { RecordedLaunch, RecordedRun } from '../../recording/recording';
import type { SourceMap } from '../../transformation/source-map';
import { fileToUri, uriToFile } from '../../xml';
import { copyRequest } from '../command/copies';
import type { EngineChoice } from '../engines';
import { paramAsXPath } from '../prepare/params';
import type { TransformationRequest } from '../prepare/request';
import { copyOnSaxonJs } from './copy-on-saxonjs';

/** The attributes of a launch, as a recording keeps them. */
export function recordedLaunchOf(config: LaunchConfig): RecordedLaunch {
  const { initialTemplate, initialMode, engine, dialect, xinclude } = config;
  const params = Object.entries(config.params).map(([name, value]) => [name, paramAsXPath(name, value)]);
  return {
    ...withFiles(config, (file) => fileToUri(file)),
    ...{ initialTemplate, initialMode, engine, dialect, xinclude },
    params: Object.fromEntries(params),
    hasExtensionObjects: config.extensionObjects !== undefined,
    isDitaOt: config.ditaOt !== undefined,
  };
}

/** The request that runs a recorded transformation again. `user` says how to debug it. */
export async function replayRequest(
  run: RecordedRun,
  user: LaunchConfig,
  engine: EngineChoice,
  sourceMap: SourceMap,
): Promise<TransformationRequest> {
  const { launch } = run;
  const config: LaunchConfig = {
    ...user,
    ...launch,
    ...withFiles(launch, (uri) => uriToFile(uri)),
    params: Object.fromEntries(Object.entries(launch.params).map(([name, xpath]) => [name, { xpath }])),
    // These two only steer the choice of a dialect. What they name is among the inputs.
    extensionObjects: launch.hasExtensionObjects ? {} : undefined,
    ditaOt: launch.isDitaOt ? { properties: {}, reuse: false } : undefined,
    record: undefined,
  };
  const inputs = new Inputs(run.inputs, true);
  const request = { config, inputs, engine, sourceMap, userParams: {} };
  if (!run.isCopy) return request;
  const copy = await copyRequest(config, inputs);
  return { ...request, copy: engine.name === 'saxon-java' ? copy : copyOnSaxonJs(copy, run.inputs) };
}

type FileAttributes = Pick<
  LaunchConfig,
  'stylesheet' | 'xml' | 'output' | 'saxonConfig' | 'cwd' | 'catalogs' | 'packages'
>;

function withFiles(
  { stylesheet, xml, output, saxonConfig, cwd, catalogs, packages }: FileAttributes,
  spell: (name: string) => string,
): FileAttributes {
  return {
    stylesheet: stylesheet && spell(stylesheet),
    xml: xml && spell(xml),
    output: output && spell(output),
    saxonConfig: saxonConfig && spell(saxonConfig),
    cwd: spell(cwd),
    catalogs: catalogs.map(spell),
    packages: packages.map(spell),
  };
}

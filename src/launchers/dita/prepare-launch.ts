import path from 'node:path';
import { isFile } from '../../files';
import type { LaunchConfig, ParamValue } from '../../launch/config';
import { configurationProblem } from '../../launch/value-types';
import { displayPath, Problem } from '../../problem';
import { stringLiteral } from '../../xpath/ast';
import type { BuildRequest } from './build/request';
import { runBuild, type ToolkitBuild } from './build/run-build';
import { type BuildStep, chooseStep, standardSteps } from './build/steps';
import { placeInMessage } from './build/transcript';
import { explainUnloaded } from './explain-unloaded';
import { findPreprocessed } from './find-preprocessed';
import { readJob } from './job';
import { requestFor } from './launch-request';
import type { DitaServices } from './services';
import { findToolkit, saxonClasspath, usualTranstype } from './toolkit';
import { Whereabouts } from './whereabouts';

export interface DitaLaunch {
  /** The launch, with the build's `stylesheet`, `xml`, `params` and `catalogs` where the user gave none. */
  config: LaunchConfig;
  toolkit: { home: string; version: string };
  /** The toolkit's jars, if it ships a Saxon that the Java engine drives. */
  saxonClasspath: string[];
  /** Why a breakpoint cannot bind in a file that the stylesheet does not load, if DITA-OT is the reason. */
  explainUnloaded(file: string): string | undefined;
  whereabouts: Whereabouts;
  /** The modules of the stylesheets that preprocessing runs. */
  preprocessingModules: string[];
}

const WARNINGS_SHOWN = 30;

export async function prepareLaunch(config: LaunchConfig, host: DitaServices): Promise<DitaLaunch> {
  const toolkit = findToolkit(config.ditaOt?.home);
  host.log(`DITA-OT ${toolkit.version} in ${toolkit.home}`);
  const request = requestFor(config, toolkit, host);
  const { temp, transtype, steps, warnings, preprocessing } = await buildOrReuse(request, config, host);

  const job = readJob(temp);
  const input = request.project ? job.input : request.input;
  const source = findPreprocessed(config.xml ?? input, { job, input, cwd: config.cwd, warnings }, host);
  for (const warning of warnings.slice(0, WARNINGS_SHOWN)) host.warn(`DITA-OT: ${warning}`, placeInMessage(warning));
  if (warnings.length > WARNINGS_SHOWN) host.warn(`DITA-OT: ${warnings.length - WARNINGS_SHOWN} more messages`);

  const step = chooseStep(steps, source.kind === 'map' ? 'map' : 'topics', config.stylesheet);
  const stylesheet = config.stylesheet ?? step?.stylesheet;
  if (!stylesheet) {
    throw configurationProblem(
      `The ${transtype} build runs no stylesheet on a ${source.kind} of its own. Name one in "stylesheet".`,
    );
  }
  if (step?.input === 'book' && source.kind === 'topic') {
    host.log(`The ${transtype} build renders all topics in one transformation, so the run is of the whole book`);
  }
  const xml = step?.file ?? source.preprocessed;
  return {
    config: {
      ...config,
      stylesheet,
      xml,
      params: { ...paramsFor(step, xml, temp), ...config.params },
      catalogs: [...new Set([...config.catalogs, ...(step?.catalogs.filter(isFile) ?? []), toolkit.catalog])],
    },
    toolkit: { home: toolkit.home, version: toolkit.version },
    saxonClasspath: saxonClasspath(toolkit),
    explainUnloaded: (file) => explainUnloaded(file, toolkit, stylesheet),
    whereabouts: new Whereabouts(job, xml, config.cwd),
    preprocessingModules: preprocessing.modules,
  };
}

async function buildOrReuse(request: BuildRequest, config: LaunchConfig, host: DitaServices): Promise<ToolkitBuild> {
  const { toolkit, keptTemp, transtype } = request;
  const reuse = config.ditaOt?.reuse !== false;
  if (keptTemp) host.log(`Using the kept temp folder ${displayPath(keptTemp, config.cwd)}`);
  try {
    return await runBuild(request, reuse, host);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (keptTemp && transtype) {
      host.warn(
        `The build could not be asked for the parameters it computes; give any that matter in params. ${error.message}`,
      );
      return { temp: keptTemp, transtype, steps: standardSteps(request), warnings: [], preprocessing: { modules: [] } };
    }
    if (
      !config.stylesheet ||
      !error.message.includes('DOTA001F') ||
      !transtype ||
      transtype === usualTranstype(toolkit)
    )
      throw error;
    host.warn(
      `DITA-OT ${toolkit.version} has no transtype ${transtype}; preprocessing for ${usualTranstype(toolkit)}.`,
    );
    return runBuild({ ...request, transtype: usualTranstype(toolkit) }, reuse, host);
  }
}

/** The step's stylesheet parameters. Each is an `xs:string`, which is what the build passes. */
function paramsFor(step: BuildStep | undefined, xml: string, temp: string): Record<string, ParamValue> {
  const { fileNameParam, fileDirParam } = step ?? { fileNameParam: 'FILENAME', fileDirParam: 'FILEDIR' };
  const params = {
    ...step?.params,
    ...(fileNameParam && { [fileNameParam]: path.basename(xml) }),
    ...(fileDirParam && { [fileDirParam]: path.relative(temp, path.dirname(xml)) || '.' }),
  };
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, { xpath: stringLiteral(value) }]));
}

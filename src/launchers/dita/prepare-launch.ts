import path from 'node:path';
import { isFile, textOf } from '../../files';
import { Inputs } from '../../inputs/inputs';
import type { LaunchConfig, ParamValue } from '../../launch/config';
import { configurationProblem, displayPath, Problem } from '../../problem';
import { wordReasons } from '../../wording/reasons';
import { fileAmong, fileKey, fileToUri, readBytes, XmlLoader } from '../../xml';
import { stringLiteral } from '../../xpath/ast';
import { AuthoredFiles } from './authored-files';
import type { ToolkitMessage } from './build/messages';
import { placeOfMessage } from './build/messages';
import type { BuildRequest } from './build/request';
import { runBuild, type ToolkitBuild } from './build/run-build';
import { type BuildStep, chooseStep, standardSteps } from './build/steps';
import { Publication } from './content/publication';
import { explainUnloaded } from './explain-unloaded';
import { findPreprocessed } from './find-preprocessed';
import type { DitaJob, JobFile } from './job';
import { readJob } from './job';
import { requestFor } from './launch-request';
import type { DitaServices } from './services';
import { findToolkit, isAtLeast, saxonClasspath, usualTranstype } from './toolkit';
import { toPath } from './toolkit-files';
import { Whereabouts } from './whereabouts';

export interface DitaLaunch {
  /** The launch, with the build's `stylesheet`, `xml`, `params` and `catalogs` where the user gave none. */
  config: LaunchConfig;
  toolkit: { home: string; version: string };
  /** The toolkit's jars, if it ships a Saxon that the Java engine drives. */
  saxonClasspath: string[];
  /** Why a breakpoint cannot bind in a file that the stylesheet does not load, if DITA-OT is the reason. */
  explainUnloaded(file: string): string | undefined;
  explainParameter(name: string): string | undefined;
  whereabouts: Whereabouts;
  /** They have the authors' files as the build had them. */
  inputs: Inputs;
  /** The modules of the stylesheets that preprocessing runs. */
  preprocessingModules: string[];
}

const WARNINGS_SHOWN = 30;

export async function prepareLaunch(config: LaunchConfig, host: DitaServices): Promise<DitaLaunch> {
  const toolkit = findToolkit(config.ditaOt?.home);
  host.log(`DITA-OT ${toolkit.version} in ${toolkit.home}`);
  const request = requestFor(config, toolkit, host);
  const { temp, transtype, steps, messages, filters, preprocessing } = await buildOrReuse(request, config, host);
  const job = readJob(temp);
  const { cwd } = config;
  const input = request.project ? job.input : request.input;
  const inputs = new Inputs();
  const loader = loaderOfSources(inputs, [...filters, ...authoredIn(job)], [...config.catalogs, toolkit.catalog], host);
  const book = steps.find((each) => each.input === 'book')?.file;
  const publication = new Publication({
    job,
    input,
    filters,
    book,
    cwd,
    ranksKeys: isAtLeast(toolkit, '2.0'),
    authored: new AuthoredFiles(loader),
  });
  const source = findPreprocessed(config.xml ?? input, { job, input, cwd, messages, publication, loader }, host);
  const whereabouts = new Whereabouts(publication, source, loader);
  warnOfContent(messages, source, whereabouts, loader, cwd, host);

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
    explainParameter(name) {
      const property = new Map(Object.entries(step?.paramProperties ?? {})).get(name);
      if (!property || Object.hasOwn(config.params, name)) return undefined;
      return `The build sets $${name} from the property ${property}${step?.params[name] === undefined ? ', which is not given' : ''}.`;
    },
    whereabouts,
    inputs,
    preprocessingModules: preprocessing.modules,
  };
}

function authoredIn({ files }: DitaJob): string[] {
  return files.flatMap(({ kind, source }) => (kind !== 'other' || /\.(dita|ditaval)$/.test(source) ? source : []));
}

/**
 * Reads the authors' files now, as the user may edit them before a question needs them. They do not count as read by the
 * run, so that a recording has only those of its page.
 */
function loaderOfSources(inputs: Inputs, files: string[], catalogs: string[], host: DitaServices): XmlLoader {
  const [early, own] = [inputs.aside(), inputs.aside()];
  const follow: Inputs['onUsed'] = (question, input) => {
    const read = fileAmong(question, input);
    if (read && files.includes(read[0])) host.follow?.(...read);
  };
  // Following a file costs a look at it at each step, so all are followed only where a save is to reload.
  (host.resident ? early : own).onUsed = follow;
  for (const file of files.filter(isFile)) readBytes(early, fileToUri(file));
  return new XmlLoader({ catalogs: catalogs.filter(isFile), inputs: own });
}

/** Passes the toolkit's messages on, those about the page first, and warns of each reference in its topic that came to nothing. */
function warnOfContent(
  messages: ToolkitMessage[],
  page: JobFile,
  whereabouts: Whereabouts,
  loader: XmlLoader,
  cwd: string,
  host: DitaServices,
): void {
  const isAboutPage = ({ place, xtrf }: ToolkitMessage): boolean =>
    fileKey(place?.file ?? toPath(xtrf ?? '') ?? '') === fileKey(page.source);
  const ordered = [...messages.filter(isAboutPage), ...messages.filter((message) => !isAboutPage(message))];
  for (const message of ordered.slice(0, WARNINGS_SHOWN))
    host.warn(`DITA-OT: ${message.text}`, placeOfMessage(message, loader));
  if (messages.length > WARNINGS_SHOWN) host.warn(`DITA-OT: ${messages.length - WARNINGS_SHOWN} more messages`);
  const mayHaveLostPull = messages.length > 0 && /\scon(key)?ref\s*=/.test(textOf(page.source));
  for (const account of whereabouts.brokenReferences(mayHaveLostPull))
    host.warn([`${account.subject} ${account.verdict}.`, ...wordReasons(account, cwd)].join(' '), account.place);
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
      return {
        temp: keptTemp,
        transtype,
        steps: standardSteps(request),
        messages: [],
        filters: [],
        preprocessing: { modules: [] },
      };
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

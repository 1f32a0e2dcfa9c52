import path from 'node:path';
import { hashOf } from '../../../cache/hash';
import { removeEntry } from '../../../cache/layout';
import { stampOf, textOf } from '../../../files';
import { configurationProblem, displayPath, Problem } from '../../../problem';
import { XmlLoader } from '../../../xml';
import type { DitaJob } from '../job';
import { readJob } from '../job';
import type { DitaServices, Preprocessing } from '../services';
import { isAtLeast } from '../toolkit';
import { toPath } from '../toolkit-files';
import type { CachedBuild, Lookup } from './build-cache';
import { findBuild, finishBuild, forgetBuilds, newBuildFolder } from './build-cache';
import { tempFolderIn } from './build-command';
import { compileRecorder } from './compile-recorder';
import { inputsOf, outerSource, preprocessingModules, referencedSources } from './inputs';
import { findJavaTools } from './java-tools';
import type { ToolkitMessage } from './messages';
import { MessageReader, problemOfMessages } from './messages';
import { checkOneDeliverable, checkProject } from './project';
import type { BuildRequest } from './request';
import { filterProperty } from './request';
import { runToolkit } from './run-toolkit';
import { replaceDeletedFiles } from './spare-copies';
import type { BuildInput, StampedInput } from './stamps';
import { describeChange, stampInputs } from './stamps';
import { fillStandIn, movedTo } from './stand-in-temp';
import { type BuildStep, isHtml, standardSteps } from './steps';
import { Transcript } from './transcript';

export interface ToolkitBuild {
  temp: string;
  transtype: string;
  steps: BuildStep[];
  /** The toolkit's messages about the content. */
  messages: ToolkitMessage[];
  /** The DITAVAL files. */
  filters: string[];
  preprocessing: Preprocessing;
}

/** Part of the cache key. Raise it whenever a `ToolkitBuild` cached by an earlier release would be misread. */
const FORMAT = 5;

/** Preprocesses, unless it may `reuse` a build of the same inputs, and learns what the build would do next. */
export async function runBuild(request: BuildRequest, reuse: boolean, host: DitaServices): Promise<ToolkitBuild> {
  const key = hashOf(JSON.stringify([FORMAT, request]));
  const found: Lookup<ToolkitBuild> = reuse ? findBuild(key) : { changed: [] };
  const cached = (await reworded(found, request, host)) ?? found;
  let reason = reuse ? undefined : 'ditaOt.reuse is false';
  if ('result' in cached) {
    reason = await host.watcher?.whyRunAgain(cached.result.preprocessing);
    if (!reason) {
      if (!request.keptTemp && cached === found)
        host.log(`Reusing the preprocessed files in ${cached.result.temp}: no input has changed`);
      host.watcher?.reused(cached.result.preprocessing);
      keepTopics(cached.inputs, host);
      return cached.result;
    }
  } else if (cached.changed[0]) reason = describeChange(cached.changed[0], request.cwd);
  forgetBuilds(key);
  if (!request.keptTemp) {
    const purpose = request.transtype ?? request.project?.deliverable ?? 'its deliverable';
    host.log(
      `Preprocessing ${displayPath(request.input, request.cwd)} for ${purpose}${reason ? `, as ${reason}` : ''}`,
    );
  }
  // A JVM that has run a build knows the grammars, classes and settings of that time.
  if (!('changed' in cached) || cached.changed.length === 0 || !cached.changed.every(isContent)) host.resident?.end();
  const folder = newBuildFolder(key, request.toolkit);
  try {
    return await buildIn(folder, request, host);
  } catch (error) {
    removeEntry(folder);
    throw error;
  }
}

/** For each edit loop, the texts of the topics as its latest build had them, with their stamps. */
const builtTopics = new WeakMap<object, Map<string, { stamp?: string; text: string }>>();

function keepTopics(inputs: StampedInput[], { resident }: DitaServices): void {
  if (!resident) return;
  const topics = inputs.filter(({ kind, name }) => kind === 'file' && name.endsWith('.dita'));
  const read = topics.map(({ name, stamp }) => [name, { text: textOf(name), stamp }] as const);
  builtTopics.set(resident, new Map(read.filter(([name, { stamp }]) => stamp === stampOf(name))));
}

/** The outdated build brought up to date without the toolkit, where that is certain to give the same. */
async function reworded(
  found: Lookup<ToolkitBuild>,
  request: BuildRequest,
  host: DitaServices,
): Promise<CachedBuild<ToolkitBuild> | undefined> {
  if ('result' in found || !found.outdated || !host.resident || request.keptTemp) return undefined;
  const { folder, result, inputs } = found.outdated;
  const [input, ...others] = found.changed as StampedInput[];
  const built = input && builtTopics.get(host.resident)?.get(input.name);
  if (!built || built.stamp !== input.stamp || others.length > 0) return undefined;
  if (await host.watcher?.whyRunAgain(result.preprocessing)) return undefined;
  const { reword } = await import('./rewording.js');
  const stamp = stampOf(input.name);
  if (!reword(result, request.toolkit, input.name, built.text, textOf(input.name))) return undefined;
  host.log(`Reusing the preprocessed files, with the new words of ${displayPath(input.name, request.cwd)}`);
  const current = inputs.map((each) => (each === input ? { ...each, stamp } : each));
  finishBuild(folder, result, current);
  return { folder, result, inputs: current };
}

async function buildIn(folder: string, request: BuildRequest, host: DitaServices): Promise<ToolkitBuild> {
  const { toolkit, keptTemp } = request;
  const startTime = Date.now();
  const tools = findJavaTools(toolkit);
  host.progress(`Starting DITA-OT ${toolkit.version}`);
  const recorder = await compileRecorder(tools, host);
  if (keptTemp && !recorder) throw new Problem('It takes a JDK, and this Java has no javac that works.');
  if (request.project) await checkProject(request, tools, recorder !== undefined, host);
  if (!recorder) refuseToRiskSources(request);
  if (keptTemp) fillStandIn(keptTemp, tempFolderIn(folder));

  const transcript = new Transcript((stage) => host.progress(`DITA-OT: ${stage}`));
  const succeeded = await runToolkit(request, { tools, recorder, folder }, transcript, host);
  if (request.project) checkOneDeliverable(request, transcript, succeeded);
  const transtype = request.transtype ?? transcript.transtypes[0] ?? '';
  // The build may fail for lack of the output of a step that the recorder skipped. That late, a failure is harmless.
  const gotFarEnough = transcript.preprocessed && (transcript.steps.length > 0 || !isHtml(transtype));
  const temp = keptTemp ?? tempFolderIn(folder);
  const reader = (job?: DitaJob): MessageReader =>
    new MessageReader(temp, job, () => referencedSources(request), request.cwd);
  if (!succeeded && !gotFarEnough) {
    const said = [...new Set([...transcript.warnings(), transcript.lastWords()])].filter(Boolean);
    const blame = /DOTA00\dF|Invalid value for property/.test(said.join()) ? 'configuration' : 'input';
    const summary = `DITA-OT ${toolkit.version} failed to preprocess ${displayPath(request.input, request.cwd)}`;
    throw problemOfMessages(summary, said.map(reader().read), new XmlLoader(), request.cwd, blame);
  }
  const job = readJob(temp);
  const messages = reader(job);
  const steps = replaceDeletedFiles(transcript.steps, transcript.spareCopies, folder);
  const preprocessing = { modules: preprocessingModules(request, transcript), events: host.watcher?.events() };
  const filter = transcript.filter ?? request.properties[filterProperty(toolkit)] ?? '';
  const filters = filter
    .split(path.delimiter)
    .filter(Boolean)
    .map((file) => path.resolve(request.cwd, toPath(file) ?? file));
  const build = { temp, transtype, steps, messages: transcript.warnings().map(messages.read), filters, preprocessing };
  if (keptTemp) build.steps = build.steps.map((step) => movedTo(keptTemp, tempFolderIn(folder), step));
  if (!recorder) {
    build.steps = standardSteps(request);
    build.messages.push({
      text: 'Without a JDK the build cannot be asked for the parameters it computes. Give any that matter in params.',
    });
  }
  const inputs = stampInputs(inputsOf(request, transcript, job, folder), startTime);
  finishBuild(folder, build, inputs);
  keepTopics(inputs, host);
  return build;
}

function isContent({ kind, name }: BuildInput): boolean {
  return kind === 'file' && /\.(dita|ditamap|bookmap|ditaval|md)$/i.test(name);
}

/** Refuses a build that could overwrite the author's files. Only recorder/SourceGuard.java can prevent that. */
function refuseToRiskSources(request: BuildRequest): void {
  const { version } = request.toolkit;
  const outer = isAtLeast(request.toolkit, '4.3') && outerSource(request);
  if (!outer) return;
  throw configurationProblem(
    `DITA-OT ${version} can overwrite a source outside the map's folder, such as ${displayPath(outer, request.cwd)}. ` +
      'Preventing that takes a JDK, and this Java has no javac that works. Install one, or use ditaOt.temp.',
  );
}

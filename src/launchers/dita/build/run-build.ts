import { hashOf } from '../../../cache/hash';
import { removeEntry } from '../../../cache/layout';
import { configurationProblem } from '../../../launch/value-types';
import { displayPath, Problem } from '../../../problem';
import { runByLine } from '../../process';
import { readJob } from '../job';
import type { DitaServices, Preprocessing } from '../services';
import { isAtLeast } from '../toolkit';
import { findBuild, finishBuild, forgetBuilds, newBuildFolder } from './build-cache';
import { buildCommand, tempFolderIn } from './build-command';
import { compileRecorder } from './compile-recorder';
import { inputsOf, outerSource, preprocessingModules } from './inputs';
import { findJavaTools } from './java-tools';
import { checkOneDeliverable, checkProject } from './project';
import type { BuildRequest } from './request';
import { replaceDeletedFiles } from './spare-copies';
import { describeChange, stampInputs } from './stamps';
import { fillStandIn, movedTo } from './stand-in-temp';
import { type BuildStep, isHtml, standardSteps } from './steps';
import { placeInMessage, Transcript } from './transcript';

export interface ToolkitBuild {
  temp: string;
  transtype: string;
  steps: BuildStep[];
  /** The toolkit's messages about the content. */
  warnings: string[];
  preprocessing: Preprocessing;
}

/** Part of the cache key. Raise it whenever a `ToolkitBuild` cached by an earlier release would be misread. */
const FORMAT = 3;

/** Preprocesses, unless it may `reuse` a build of the same inputs, and learns what the build would do next. */
export async function runBuild(request: BuildRequest, reuse: boolean, host: DitaServices): Promise<ToolkitBuild> {
  const key = hashOf(JSON.stringify([FORMAT, request]));
  const cached = reuse ? findBuild<ToolkitBuild>(key) : { changed: undefined };
  let reason = reuse ? undefined : 'ditaOt.reuse is false';
  if ('result' in cached) {
    reason = await host.watcher?.whyRunAgain(cached.result.preprocessing);
    if (!reason) {
      if (!request.keptTemp) host.log(`Reusing the preprocessed files in ${cached.result.temp}: no input has changed`);
      host.watcher?.reused(cached.result.preprocessing);
      return cached.result;
    }
  } else if (cached.changed) reason = describeChange(cached.changed, request.cwd);
  forgetBuilds(key);
  if (!request.keptTemp) {
    const purpose = request.transtype ?? request.project?.deliverable ?? 'its deliverable';
    host.log(
      `Preprocessing ${displayPath(request.input, request.cwd)} for ${purpose}${reason ? `, as ${reason}` : ''}`,
    );
  }
  const folder = newBuildFolder(key, request.toolkit);
  try {
    return await buildIn(folder, request, host);
  } catch (error) {
    removeEntry(folder);
    throw error;
  }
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
  const command = buildCommand(request, tools, recorder, folder);
  const env = host.watcher?.environment(command.env ?? {}) ?? command.env;
  const succeeded = await runByLine({ ...command, env }, host.signal, (line) => transcript.add(line));
  if (request.project) checkOneDeliverable(request, transcript, succeeded);
  const transtype = request.transtype ?? transcript.transtypes[0] ?? '';
  // The build may fail for lack of the output of a step that the recorder skipped. That late, a failure is harmless.
  const gotFarEnough = transcript.preprocessed && (transcript.steps.length > 0 || !isHtml(transtype));
  if (!succeeded && !gotFarEnough) {
    const cause = transcript.explainFailure();
    throw new Problem(
      `DITA-OT ${toolkit.version} failed to preprocess ${displayPath(request.input, request.cwd)}:\n${cause}`,
      {
        place: placeInMessage(cause),
        blame: /DOTA00\dF|Invalid value for property/.test(cause) ? 'configuration' : 'input',
      },
    );
  }

  const temp = keptTemp ?? tempFolderIn(folder);
  const steps = replaceDeletedFiles(transcript.steps, transcript.spareCopies, folder);
  const preprocessing = { modules: preprocessingModules(request, transcript), events: host.watcher?.events() };
  const build = { temp, transtype, steps, warnings: transcript.warnings(), preprocessing };
  if (keptTemp) build.steps = build.steps.map((step) => movedTo(keptTemp, tempFolderIn(folder), step));
  if (!recorder) {
    build.steps = standardSteps(request);
    build.warnings.push(
      'Without a JDK the build cannot be asked for the parameters it computes. Give any that matter in params.',
    );
  }
  finishBuild(folder, build, stampInputs(inputsOf(request, transcript, readJob(temp), folder), startTime));
  return build;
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

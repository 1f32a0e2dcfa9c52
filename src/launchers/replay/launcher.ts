import path from 'node:path';
import type { Input } from '../../inputs/inputs';
import { Inputs } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import type { EngineName, LaunchConfig } from '../../launch/config';
import { configurationProblem, Problem } from '../../problem';
import { readRecording } from '../../recording/read-recording';
import type { RecordedRun, RunOutcome } from '../../recording/recording';
import { outcomeDifference } from '../../recording/recording';
import type { SourceMap } from '../../transformation/source-map';
import type { Transformation } from '../../transformation/transformation';
import { fileToUri, readBytes, uriToFile } from '../../xml';
import type { EngineChoice } from '../engines';
import { isEngineOpen } from '../engines';
import type { LauncherServices } from '../launcher';
import { prepareLaunched } from '../prepare-launched';
import { likeliestFirst, RecordedFiles } from './recorded-files';
import { replayRequest } from './recorded-launch';

interface Replayed {
  runs: RecordedRun[];
  twins: Map<Buffer, string>;
}

/** What the latest launch of each edit loop has replayed. */
const reloaded = new WeakMap<AbortSignal, Replayed>();

/** Runs the transformations of a recording in turn, on nothing but its inputs. */
export async function* replay(
  config: LaunchConfig,
  host: LauncherServices,
  sourceMap: SourceMap,
): AsyncGenerator<Transformation, undefined> {
  const earlier = host.editLoop && reloaded.get(host.editLoop);
  const { runs, twins } = earlier
    ? withSavedTwins(earlier)
    : { runs: chosenRuns(await readRecording(config.replay as string), config), twins: new Map<Buffer, string>() };
  if (host.editLoop) reloaded.set(host.editLoop, { runs, twins });
  for (const [bytes, file] of twins) host.follow(file, bytes);
  for (const run of runs) {
    host.log(`Replaying ${run.name}`);
    yield replayOne(run, config, host, sourceMap, twins);
  }
}

/** `twins` has the user's file for each recorded content; see `RecordedFiles`. */
export async function replayOne(
  run: RecordedRun,
  config: LaunchConfig,
  host: LauncherServices,
  sourceMap: SourceMap,
  twins: Map<Buffer, string>,
): Promise<Transformation> {
  const request = await replayRequest(run, config, await engineFor(run, config, host), sourceMap);
  // The files of a recording that this editor has just made are the user's own, edited or not.
  if (!config.isOwnRecording) host.link(new RecordedFiles(run.inputs, request.config.cwd, twins, host.follow));
  const onOutcome = (outcome: RunOutcome): void => {
    const difference = outcomeDifference(run.outcome, outcome);
    if (difference)
      host.print({
        category: 'console',
        text: `Warning: This replay differs from the recording: ${difference}`,
        isWarning: true,
      });
  };
  return prepareLaunched({ ...request, onOutcome }, host).catch((error: unknown) => {
    if (error instanceof Problem && error.blame === 'input') onOutcome({ messages: [], documents: {}, error });
    throw error;
  });
}

/** For a reload, the user's files take the place of the recorded ones that they were equal to. */
function withSavedTwins({ runs, twins }: Replayed): Replayed {
  const saved = new Map([...twins].map(([bytes, file]) => [bytes, readBytes(new Inputs(), fileToUri(file)).bytes]));
  const replaced = (input: Input): Input => saved.get(input as Buffer) ?? input;
  return {
    runs: runs.map((run) => ({
      ...run,
      inputs: new Map([...run.inputs].map(([question, input]) => [question, replaced(input)])),
    })),
    twins: new Map([...twins].map(([bytes, file]) => [replaced(bytes) as Buffer, file])),
  };
}

function chosenRuns(runs: RecordedRun[], { xml, output }: LaunchConfig): RecordedRun[] {
  const sourceOf = ({ launch }: RecordedRun): string => (launch.xml ? uriToFile(launch.xml) : '');
  const [source] = xml ? likeliestFirst(runs.map(sourceOf), xml) : [];
  const chosen = runs.filter((run) => !xml || sourceOf(run) === source);
  const names = (): string => [...new Set(runs.map(({ name }) => name))].slice(0, 20).join(', ');
  if (chosen.length === 0)
    throw configurationProblem(
      `The recording has no transformation of ${path.basename(xml ?? '')}. It has ${names()}.`,
    );
  if (output && chosen.length > 1)
    throw configurationProblem(`"output" takes one result. Name the source in "xml": the recording has ${names()}.`);
  return chosen;
}

/** The recorded engine, unless the launch names another or it cannot be used here. */
async function engineFor(
  { engine: recorded, inputs }: RecordedRun,
  config: LaunchConfig,
  host: LauncherServices,
): Promise<EngineChoice> {
  // Jars are code, so only those are used that the user names, or that their own run had.
  const ownJars = config.isOwnRecording ? new Tokens(String(inputs.get(Tokens.of('classpath')) ?? '')).rest() : [];
  const classpath = [...config.classpath, ...(ownJars as string[])];
  const isOpen = isEngineOpen(config);
  const name = isOpen ? recorded.name : (config.engine as EngineName);
  try {
    const { description } = await host.engines.get(name, classpath, host);
    if (description !== recorded.description)
      host.log(`It was recorded on ${recorded.description}, and runs on ${description}`);
    return { name, classpath, reason: isOpen ? 'the recording was made on it' : 'the launch names it' };
  } catch (error) {
    if (!isOpen || !(error instanceof Problem)) throw error;
    host.warn(`It was recorded on ${recorded.description}, which is not here, so SaxonJS runs it. ${error.message}`);
    return { name: 'saxonjs', reason: 'Java cannot be used' };
  }
}

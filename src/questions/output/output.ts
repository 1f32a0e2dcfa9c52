import { Problem } from '../../problem';
import type { Log } from '../../program/log';
import type { StackFrame } from '../../transformation/inspection/frame';
import type { Pause } from '../../transformation/inspection/pause';
import { displayUri } from '../../xml';
import { Origins } from '../origin/origins';
import { Untraceable } from '../origin/untraceable';
import type { QuestionContext } from '../question';
import { Timeline } from './timeline';
import type { ValueSoFar } from './values-so-far';
import { valuesSoFar } from './values-so-far';

const FRAMES_SEARCHED = 5000;
const SKETCH =
  'The run fails, so this is plain markup, without what the serializer adds, such as namespace declarations.';

/** What a run has written by a stop. */
export interface OutputSoFar {
  /** The principal result, and then the result documents that have begun. Instructions write to the `isCurrent` one. */
  results: { name: string; text: string; isCurrent: boolean }[];
  /** The value that the current instruction's output goes into, in words, if that is not a result. */
  building?: string;
  /** What that value, and those around it, have so far. */
  values?: ValueSoFar[];
  /** Set if the texts are not the serializer's, with the reason. */
  note?: string;
}

export async function outputSoFar({ frame, moment, hasFailed, log, signal }: QuestionContext): Promise<OutputSoFar> {
  const { pause } = frame;
  try {
    const builder = await builderAt(pause);
    const building = builder ? `${builder.probe.builds} (${log.where(builder.place)})` : passBuiltAt(pause, log);
    const timeline = await Timeline.of(pause.debuggee.transformation, signal);
    const written = timeline.at(hasFailed ? 'end' : (moment?.tick ?? 0));
    const current = written.findLast(({ isFinished }) => !isFinished);
    const results = written.map((each) => ({
      name: nameOf(each.uri, log),
      text: each.text,
      isCurrent: each === current,
    }));
    const origins = await Origins.of(pause.debuggee.transformation, signal);
    const values = building && moment ? await valuesSoFar(moment, builder, origins, signal) : undefined;
    return { results, building, values, note: timeline.isSketch ? SKETCH : undefined };
  } catch (error) {
    throw error instanceof Untraceable
      ? new Problem(`The output so far is not available, because ${error.reason}`)
      : error;
  }
}

/** The innermost frame of its program that builds a value. */
async function builderAt(pause: Pause): Promise<StackFrame | undefined> {
  return (await pause.frames(0, FRAMES_SEARCHED)).find((frame) => frame.pause === pause && frame.probe.builds);
}

function passBuiltAt(pause: Pause, log: Log): string | undefined {
  const [{ file } = { file: '' }] = pause.debuggee.program.outline.modules;
  return pause.invocation.number === 0 ? undefined : `the result of the pass ${log.path(file)}`;
}

function nameOf(uri: string | undefined, log: Log): string {
  return uri === undefined ? 'result' : log.path(displayUri(uri));
}

import { Problem } from '../../problem';
import type { Log } from '../../program/log';
import type { Pause } from '../../transformation/inspection/pause';
import { displayUri } from '../../xml';
import { Untraceable } from '../origin/untraceable';
import type { QuestionContext } from '../question';
import { Timeline } from './timeline';

const FRAMES_SEARCHED = 5000;
const SKETCH =
  'The run fails, so this is plain markup, without what the serializer adds, such as namespace declarations.';

/** What a run has written by a stop. */
export interface OutputSoFar {
  /** The principal result, and then the result documents that have begun. Instructions write to the `isCurrent` one. */
  results: { name: string; text: string; isCurrent: boolean }[];
  /** The value that the current instruction's output goes into, in words, if that is not a result. */
  building?: string;
  /** Set if the texts are not the serializer's, with the reason. */
  note?: string;
}

export async function outputSoFar({ frame, moment, hasFailed, log, signal }: QuestionContext): Promise<OutputSoFar> {
  const { pause } = frame;
  try {
    const building = await valueBuiltAt(pause, log);
    const timeline = await Timeline.of(pause.debuggee.transformation, signal);
    const written = timeline.at(hasFailed ? 'end' : (moment?.tick ?? 0));
    const current = written.findLast(({ isFinished }) => !isFinished);
    const results = written.map((each) => ({
      name: nameOf(each.uri, log),
      text: each.text,
      isCurrent: each === current,
    }));
    return { results, building, note: timeline.isSketch ? SKETCH : undefined };
  } catch (error) {
    throw error instanceof Untraceable
      ? new Problem(`The output so far is not available, because ${error.reason}`)
      : error;
  }
}

/** The innermost value that the stack is building. */
async function valueBuiltAt(pause: Pause, log: Log): Promise<string | undefined> {
  for (const frame of await pause.frames(0, FRAMES_SEARCHED)) {
    if (frame.pause !== pause) break;
    if (frame.probe.builds) return `${frame.probe.builds} (${log.where(frame.place)})`;
  }
  const [{ file } = { file: '' }] = pause.debuggee.program.outline.modules;
  return pause.invocation.number === 0 ? undefined : `the result of the pass ${log.path(file)}`;
}

function nameOf(uri: string | undefined, log: Log): string {
  return uri === undefined ? 'result' : log.path(displayUri(uri));
}

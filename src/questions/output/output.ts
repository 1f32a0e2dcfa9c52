import { Problem } from '../../problem';
import type { Log } from '../../program/log';
import type { Pause } from '../../transformation/inspection/pause';
import type { Variable } from '../../transformation/inspection/views';
import { isFileUri, uriToFile } from '../../xml';
import { Untraceable } from '../origin/untraceable';
import type { QuestionContext } from '../question';
import { Timeline } from './timeline';

const FRAMES_SEARCHED = 5000;
const ANSWERED_LENGTH = 100_000;
const LISTED_LENGTH = 1000;
const PRINCIPAL = 'result';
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

/** Answers `:output [NAME]`. */
export async function output(argument: string, context: QuestionContext): Promise<string> {
  const { results, building, note } = await outputSoFar(context);
  const wanted = argument.trim();
  const [principal, ...documents] = results;
  const names = documents.map(({ name, isCurrent }) => (isCurrent ? `${name} (being written)` : name));
  const listed = names.length > 0 ? `Result documents so far: ${names.join(', ')}` : undefined;
  if (wanted) {
    const named = results.find(({ name }) => name === wanted);
    if (!named) throw new Problem(`The run has not begun ${wanted}. ${listed ?? 'It has no result document so far'}`);
    return named.text;
  }
  const open = documents.find(({ isCurrent }) => isCurrent);
  return [
    endOf(principal?.text ?? '', ANSWERED_LENGTH) || 'Nothing has been written to the result so far.',
    listed,
    open?.text && `${open.name} so far:\n${endOf(open.text, ANSWERED_LENGTH)}`,
    building && `The run is building ${building}, so what it makes now is not written.`,
    results.some(({ text }) => text !== '') && note,
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The rows of the `Output` scope. */
export async function outputRows(context: QuestionContext): Promise<Variable[]> {
  try {
    const { results, building, note } = await outputSoFar(context);
    const rows = results.map(({ name, text }) => ({
      name,
      text: endOf(text, LISTED_LENGTH),
      evaluateName: `:output ${name}`,
    }));
    const remarks = Object.entries({ building, note }).flatMap(([name, text]) => (text ? { name, text } : []));
    return [...rows, ...remarks].map((row) => ({ ...row, reference: 0 }));
  } catch (error) {
    if (error instanceof Problem) return [{ name: PRINCIPAL, text: error.message, reference: 0 }];
    throw error;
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
  return uri === undefined ? PRINCIPAL : isFileUri(uri) ? log.path(uriToFile(uri)) : uri;
}

/** The end of a text is where the run is writing. */
function endOf(text: string, length: number): string {
  return text.length > length ? `…${text.slice(-length)}` : text;
}

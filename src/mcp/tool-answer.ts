import type { ExpressionAnswer } from '../cli/answers';
import { withType, wordAnswer } from '../cli/answers';
import type { OutputData, StopData } from '../cli/stop-data';
import type { Place } from '../problem';
import { displayPath } from '../problem';
import type { Check } from '../transformation/check';
import { wordCheck } from '../wording/checks';

/** What every tool gives as `structuredContent`. The fields of a stop are there only in the state `stopped`. */
export interface ToolAnswer extends Partial<StopData> {
  state: 'stopped' | 'running' | 'ended';
  /** The exit status, once the launch has ended. */
  status?: number;
  /** What a running launch is busy with. */
  activity?: string;
  refusals?: string[];
  errors?: OutputData[];
  answers?: ExpressionAnswer[];
  /** What a schema has found, or the tests that have failed. */
  checks?: Check[];
  warnings?: OutputData[];
  messages?: OutputData[];
  /** What a build has printed. */
  printed?: string;
  wrote?: string[];
  result?: string;
  /** How to get what was left out. */
  more?: string;
}

/** The whole answer in words, with what matters most first. */
export function wordToolAnswer(answer: ToolAnswer, cwd: string): string {
  const at = ({ file = '', line = 0 }: Partial<Place>): string => `${displayPath(file, cwd)}:${line}`;
  const section = (title: string, lines: string[] = []): string[] => (lines.length > 0 ? [`${title}:`, ...lines] : []);
  const textsOf = (outputs: OutputData[] = []): string[] => outputs.map(({ text }) => text);
  const errors = textsOf(answer.errors);
  return [
    headline(answer, at(answer)),
    ...(answer.refusals ?? []).filter((refusal) => !errors.includes(refusal)),
    ...errors,
    ...(answer.why ? [answer.why] : []),
    ...(answer.answers ?? []).flatMap(wordAnswer),
    ...(answer.checks ?? []).flatMap((check) => wordCheck(check, cwd)),
    ...textsOf(answer.warnings),
    ...section(
      'Variables',
      answer.variables?.map((each) => `  ${each.name} = ${withType(each)}`),
    ),
    ...section(
      'Stack',
      answer.stack?.map((frame, index) => `  ${index} ${frame.name} at ${at(frame)}`),
    ),
    ...section(
      'Messages',
      answer.messages?.map((each) => `  ${each.file ? `${at(each)}: ` : ''}${each.text}`),
    ),
    ...section(
      'Wrote',
      answer.wrote?.map((file) => `  ${displayPath(file, cwd)}`),
    ),
    ...(answer.printed ? ['Printed:', answer.printed] : []),
    ...(answer.result ? ['Result:', answer.result] : []),
  ].join('\n');
}

function headline({ state, status, activity, text, reason }: ToolAnswer, place: string): string {
  if (state === 'stopped') return `Stopped at ${place} (${text ?? reason})`;
  if (state === 'ended') return status === undefined ? 'No launch is under way.' : `Ended with status ${status}.`;
  return `Still running${activity ? `: ${activity}` : ''}. Call resume with "continue" to wait on, or with "pause" to see where it is.`;
}

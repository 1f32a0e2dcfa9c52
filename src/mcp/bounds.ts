import type { CallToolResult } from '@modelcontextprotocol/server';
import { Problem } from '../problem';
import type { ToolAnswer } from './tool-answer';

export const DEFAULT_MAX_CHARS = 8000;

/** What `evaluate` takes for the next page of an answer that was cut. */
export const REST = ':rest';

const ADVICE = `This answer is cut. Evaluate "${REST}" for the rest of its text, page by page, or ask with a larger maxChars.`;

/** Ever smaller limits for the strings and lists in the data. */
const STAGES = [
  [4000, 50],
  [2000, 20],
  [1000, 10],
  [500, 5],
  [250, 3],
  [120, 2],
  [60, 1],
  [30, 0],
] as const;

/** Keeps answers within a number of characters, which counts the text and the data together, as JSON. */
export class Bounds {
  private rest = '';

  fit(answer: ToolAnswer, text: string, maxChars: number): CallToolResult {
    this.rest = '';
    const whole = resultOf(answer, text);
    if (sizeOf(whole) <= maxChars) return whole;
    const shown = headOf(text, maxChars * 0.45);
    this.rest = text.slice(shown.length);
    const more = this.rest
      ? ADVICE
      : 'The text is whole, but the data is cut. Ask with a larger maxChars for all of it.';
    const words = this.rest ? `${shown}\n… ${ADVICE}` : shown;
    for (const [chars, items] of STAGES) {
      const result = resultOf({ ...(shrunk(answer, chars, items, 0) as ToolAnswer), more }, words);
      if (sizeOf(result) <= maxChars) return result;
    }
    return resultOf({ ...essentials(answer), more }, words);
  }

  /** The next page of the last answer's text. Throws a `Problem`. */
  nextPage(answer: ToolAnswer, maxChars: number): CallToolResult {
    if (!this.rest) throw new Problem('The last answer has no rest.');
    const around = { ...essentials(answer), more: ADVICE, answers: [{ expression: REST, text: '' }] };
    const text = headOf(this.rest, (maxChars - sizeOf(resultOf(around, `\n… ${ADVICE}`))) / 2);
    this.rest = this.rest.slice(text.length);
    const page = { ...around, more: this.rest ? ADVICE : undefined, answers: [{ expression: REST, text }] };
    return resultOf(page, this.rest ? `${text}\n… ${ADVICE}` : text);
  }
}

function essentials({ state, status, file, line, stack }: ToolAnswer): ToolAnswer {
  return {
    state,
    status,
    file,
    line,
    stack: stack?.slice(0, 1).map((frame) => ({ ...frame, name: frame.name.slice(0, 60) })),
  };
}

function resultOf(answer: ToolAnswer, text: string): CallToolResult {
  return { content: [{ type: 'text', text }], structuredContent: { ...answer } };
}

/** It leaves room for the fields that the protocol adds. */
function sizeOf(result: CallToolResult): number {
  return JSON.stringify(result).length + 150;
}

/** The start of a text that takes at most `size` characters as JSON. It ends between two characters. */
function headOf(text: string, size: number): string {
  let head = text.slice(0, Math.max(size, 2));
  while (head.length > 2 && JSON.stringify(head).length > size) head = head.slice(0, Math.floor(head.length * 0.95));
  return head.length < text.length ? head.replace(/[\ud800-\udbff]$/, '') : head;
}

/** Paths stay whole, and so does the list of answers, as each was asked for. */
function shrunk(value: unknown, chars: number, items: number, depth: number): unknown {
  if (typeof value === 'string') return value.length > chars ? `${headOf(value, chars)}…` : value;
  if (typeof value !== 'object' || value === null) return value;
  const inner = (each: unknown): unknown => shrunk(each, chars, items, depth + 1);
  if (Array.isArray(value)) return value.slice(0, depth === 1 ? Math.max(items, 1) : items).map(inner);
  return Object.fromEntries(
    Object.entries(value).map(([name, each]) => [
      name,
      name === 'file' ? each : name === 'answers' && depth === 0 ? each?.map(inner) : inner(each),
    ]),
  );
}

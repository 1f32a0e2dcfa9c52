import type { Place } from '../problem';
import { Problem, unlessProblem } from '../problem';
import type { EvaluateOptions, SessionApi } from '../session/api';
import { isCommand } from '../session/commands';
import type { Value } from '../transformation/inspection/views';

/** What XPath or a console command has given. */
export interface ExpressionAnswer {
  expression: string;
  /** The value, or the command's answer in words. There is none with an `error`. */
  text?: string;
  type?: string;
  /** For a node, where it is written. */
  place?: Place;
  /** For an empty value, one line on why. */
  hint?: string;
  /** For a command, the answer as data. */
  data?: unknown;
  error?: string;
  /** Set if the command has left the stop, as `:goto` and `:set` do. */
  hasMoved?: true;
}

export async function answerTo(
  expression: string,
  debug: SessionApi,
  cwd: string,
  options: EvaluateOptions = {},
): Promise<ExpressionAnswer> {
  try {
    const value = await debug.evaluate(expression, { ...options, purpose: 'console' });
    const { text, type, hint, data, hasMoved, locationReference } = value;
    const place = locationReference ? await debug.locate(locationReference).catch(unlessProblem) : undefined;
    return {
      expression,
      text,
      type,
      place,
      hint,
      data: data === text ? undefined : data,
      hasMoved: hasMoved || undefined,
    };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { expression, error: error.describe(cwd) };
  }
}

export function wordAnswer({ expression, text = '', type, hint, error }: ExpressionAnswer): string[] {
  if (error !== undefined) return [`${expression} failed: ${error}`];
  const line = isCommand(expression)
    ? `${expression}\n${text.trimEnd()}`
    : `${expression} = ${withType({ text, type })}`;
  return hint ? [line, `  ${hint}`] : [line];
}

export function withType({ text, type }: Pick<Value, 'text' | 'type'>): string {
  return type ? `${text}  (${type})` : text;
}

/** The expressions of `--eval`, which are answered at each stop. */
export class StandingExpressions {
  /** After an expression that has left its stop, those that are to follow at the next. */
  private waiting?: string[];
  private hasJumped = false;

  constructor(
    private readonly debug: SessionApi,
    private readonly expressions: string[],
    private readonly cwd: string,
  ) {}

  /** Whether one of them has just left the stop, as `:set` does. */
  get hasMoved(): boolean {
    return this.waiting !== undefined;
  }

  async answer(): Promise<ExpressionAnswer[]> {
    const answers: ExpressionAnswer[] = [];
    // A jump back at every stop would never end.
    const expressions = this.waiting ?? this.expressions.filter((each) => !(this.hasJumped && isJump(each)));
    this.waiting = undefined;
    for (const [index, expression] of expressions.entries()) {
      const answer = await answerTo(expression, this.debug, this.cwd);
      answers.push(answer);
      if (!answer.hasMoved) continue;
      this.hasJumped ||= isJump(expression);
      this.waiting = expressions.slice(index + 1);
      break;
    }
    return answers;
  }
}

function isJump(expression: string): boolean {
  return /^\s*:goto\b/.test(expression);
}

/** Whether the answer is the same wherever the run stands, so that it can be given after the end. */
export function asksAboutWholeRun(expression: string): boolean {
  return /^\s*:(origin|result|follow|why|explain|hits)\s+\S|^\s*:more\b/.test(expression);
}

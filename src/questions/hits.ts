import type { Moment } from '../engine/engine';
import type { Place } from '../problem';
import { isXPathError, Problem, unlessProblem } from '../problem';
import { Bindings } from '../transformation/breakpoints/bindings';
import { focusOf } from '../transformation/inspection/focus';
import { summaryOf } from '../transformation/inspection/format';
import { Unavailable } from '../transformation/inspection/on-demand';
import type { Pause } from '../transformation/inspection/pause';
import { parseXPath } from '../xpath/parser';
import type { QuestionContext } from './question';
import { LEADING_PLACE } from './question';
import { contextItemOf } from './whole-run/bearing';
import { WholeRun } from './whole-run/whole-run';

const PAGE = 100;
const VALUE_LENGTH = 200;

export interface HitRow {
  number: number;
  /** The context item: a node's path, or any other item's value. It is absent where there is none. */
  item?: string;
  place?: Place;
  /** The value of the table's expression, or its error. */
  value?: string;
}

export interface HitTable {
  /** The instruction that the line stands for, as it would for a breakpoint. */
  place: Place;
  isElsewhere: boolean;
  expression?: string;
  count: number;
  hasFailed: boolean;
  /** The row at which the user's run stands. */
  current?: number;
  rows: HitRow[];
}

/** Answers `:hits FILE:LINE [XPATH]`. One run counts all passings, and only those of the page are looked at. */
export async function hits(argument: string, context: QuestionContext): Promise<HitTable> {
  const [, where, given] = LEADING_PLACE.exec(argument) ?? [];
  if (!where) throw new Problem('Name a line, and perhaps an expression for each hit: :hits FILE:LINE [XPATH]');
  const expression = given?.trim() || undefined;
  const { transformation, expressions } = context.frame.pause.debuggee;
  // The engine words a syntax error.
  if (expression && !parseXPath(expression))
    await context.frame.pause.describe(await expressions.reference(expression, context.frame), 0);

  // The run comes first, as it can load the file as a pass.
  const run = await WholeRun.of(transformation, context.signal);
  const { file, line, column } = context.readPlace(where);
  const bindings = new Bindings(transformation);
  bindings.isFinal = true;
  const target = bindings.targetOf({ id: 0, file, request: { line, column: column || undefined } });
  if ('reason' in target) throw new Problem(target.reason);
  if (target.element) throw new Problem(`${where} is in a document, and not in a stylesheet. Ask :follow ${where}`);
  const passings = run.passings.passingsOf(target.probes);

  let next = 1;
  const page = async (first = next, { moment, signal }: QuestionContext): Promise<HitTable> => {
    const shown = passings.slice(first - 1, first - 1 + PAGE);
    if (first > 1 && shown.length === 0) throw new Problem(`The table ends with row ${passings.length}`);
    const rows = await run.survey(signal, async (pauseAt) => {
      const found: HitRow[] = [];
      for (const passing of shown)
        found.push({ number: first + found.length, ...(await cellsAt(await pauseAt(passing), expression)) });
      return found;
    });
    next = first + rows.length;
    return {
      ...{ place: target.place, isElsewhere: target.place.line > line, expression, rows },
      count: passings.length,
      hasFailed: run.failure !== undefined,
      current: (moment && passings.indexOf(run.passings.passingOf(moment)) + 1) || undefined,
    };
  };
  const table = await page(1, context);
  const momentOf = async (row: number): Promise<Moment> => run.passings.momentAt(passings[row - 1] as number);
  context.offerRows({ count: passings.length, momentOf, page });
  return table;
}

async function cellsAt(pause: Pause, expression: string | undefined): Promise<Omit<HitRow, 'number'>> {
  const frame = pause.topFrame;
  const { transformation, expressions } = pause.debuggee;
  const focus = await focusOf(frame);
  const place = focus && (await transformation.nodePlaces.placeOf(focus.item, pause).catch(unlessProblem));
  const cells = { item: await contextItemOf(frame), place };
  if (!expression) return cells;
  try {
    const value = await pause.describe(await expressions.reference(expression, frame), VALUE_LENGTH);
    return { ...cells, value: summaryOf(value, VALUE_LENGTH).replaceAll('\n', '↵') };
  } catch (error) {
    if (error instanceof Unavailable) return { ...cells, value: error.message };
    // A name that is unknown in one row is so in all.
    if (!isXPathError(error) || error.code.startsWith('XPST')) throw error;
    return { ...cells, value: `error: ${error.describe()}` };
  }
}

import { momentKey } from '../../engine/engine';
import { Key } from '../../instrument/reach';
import { Problem } from '../../problem';
import type { Log } from '../../program/log';
import { parseXPath, parseXPathAt } from '../../xpath/parser';
import { isMeantByAuthor } from '../inspection/authored-frame';
import { summaryOf } from '../inspection/format';
import type { StackFrame } from '../inspection/frame';
import type { Pause } from '../inspection/pause';
import type { Bindings } from './bindings';
import type { Breakpoint } from './breakpoint';
import { Guards } from './guards';
import { parseHitCondition } from './hit-condition';
import type { Renderings } from './renderings';
import { SourceHits } from './source-hits';

const LOGGED_LENGTH = 10_000;

/** Decides which breakpoints make a pause a stop. A moment that is passed again is not counted or logged again. */
export class Hits {
  /** By breakpoint id, the number of the hit at each moment. */
  private readonly counts = new Map<number, Map<number | string, number>>();
  readonly guards: Guards;
  private readonly sourceHits: SourceHits;
  private readonly reportedFailures = new Set<number>();

  constructor(
    private readonly breakpoints: Bindings,
    private readonly totals: Map<number, number>,
    private readonly log: Log,
    /** Set if a source element is to stop only at the rule that renders it. */
    private readonly renderings?: Renderings,
  ) {
    this.guards = new Guards(breakpoints);
    this.sourceHits = new SourceHits(breakpoints);
  }

  async stoppersAt(pause: Pause): Promise<Breakpoint[]> {
    const stoppers: Breakpoint[] = [];
    for (const breakpoint of await this.sourceHits.at(pause)) {
      if (breakpoint.target.element && this.renderings && !(await this.renderings.isAt(pause, breakpoint))) continue;
      if (!(await isMeantByAuthor(pause.topFrame))) continue;
      if (await this.stops(breakpoint, pause)) stoppers.push(breakpoint);
    }
    return stoppers;
  }

  private async stops({ id, request }: Breakpoint, pause: Pause): Promise<boolean> {
    const frame = pause.topFrame;
    const { place } = frame.probe;
    try {
      if (request.condition?.trim() && !(await this.holds(request.condition, frame))) return false;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (!this.reportedFailures.has(id)) {
        this.log.at(
          'none',
          `${this.log.where(place)}: the condition ${request.condition} failed: ${error.describe()}`,
          place,
        );
      }
      this.reportedFailures.add(id);
      return true;
    }
    const counts = this.counts.get(id) ?? new Map();
    this.counts.set(id, counts);
    const key = momentKey(pause.moment);
    const isNew = !counts.has(key);
    if (isNew) counts.set(key, (this.totals.get(id) ?? 0) + 1);
    if (isNew) this.totals.set(id, counts.get(key));
    if (!parseHitCondition(request.hitCondition)?.(counts.get(key))) return false;
    if (isNew) this.log.at('trace', `Breakpoint ${id} hit at ${this.log.where(place)}`, place);
    if (!request.logMessage) return true;
    if (isNew) this.log.at('none', await interpolate(request.logMessage, frame), place);
    return false;
  }

  private async holds(condition: string, frame: StackFrame): Promise<boolean> {
    const { pause } = frame;
    const { expressions } = pause.debuggee;
    const { revision } = this.breakpoints;
    const [first, ...others] = this.breakpoints.at(pause.moment.probe);
    const test = parseXPath(condition) ? `boolean((${condition}))` : condition;
    const { callersAsked } = pause;
    const valueRef = await expressions.reference(test, frame);
    const isSameAtEveryHit = pause.callersAsked === callersAsked;
    if ((await pause.ask('json', { valueRef })) === true) return true;

    const isAlone = first?.request.condition === condition && others.length === 0;
    if (!isAlone || !isSameAtEveryHit) return false;
    // A guard runs without a time limit and is never undone, so it may only read variables and the context.
    const { traits, uses } = expressions.reachOf(test, frame.probe.context);
    const onlyReads =
      traits.every((trait) => trait === 'context') && uses.every((key) => key.startsWith(Key.variable('')));
    if (onlyReads) await this.guards.install(valueRef, pause, revision);
    return false;
  }
}

async function interpolate(message: string, frame: StackFrame): Promise<string> {
  let text = '';
  for (let at = 0; at < message.length; at++) {
    const character = message.charAt(at);
    const isDoubled = '{}'.includes(character) && message[at + 1] === character;
    const parsed = character === '{' && !isDoubled ? parseXPathAt(message, at + 1) : undefined;
    const close = parsed && message[parsed.next] === '}' ? parsed.next : message.indexOf('}', at);
    if (character !== '{' || isDoubled || close < 0) {
      text += character;
      if (isDoubled) at++;
    } else {
      text += await asText(message.slice(at + 1, close), frame);
      at = close;
    }
  }
  return text;
}

/**
 * The text for one `{xpath}` part of a log message, made as in a value template. A value that has no string value is
 * shown as it is in the console.
 */
async function asText(expression: string, frame: StackFrame): Promise<string> {
  const { pause } = frame;
  try {
    const valueRef = await pause.debuggee.expressions.reference(expression, frame);
    const name = 'Q{urn:xslt-dap:logpoint}value';
    const join = `if ($${name}[. instance of function(*)] ! true() = true()) then () else string-join($${name} ! string(), ' ')`;
    const joined = await pause.ask('json', {
      valueRef: await pause.debuggee.expressions.reference(join, frame, { [name]: valueRef }),
    });
    return typeof joined === 'string'
      ? joined
      : summaryOf(await pause.describe(valueRef, LOGGED_LENGTH), LOGGED_LENGTH);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return `{${error.describe()}}`;
  }
}

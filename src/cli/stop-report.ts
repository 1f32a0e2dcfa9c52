import { displayPlace } from '../problem';
import type { SessionApi, StoppedEvent } from '../session/api';
import type { Frame, Value } from '../transformation/inspection/views';
import { StandingExpressions, withType, wordAnswer } from './answers';
import { sourceLineAt } from './source-line';

/** Only the two ends of a long stack are printed, as a runaway recursion has thousands of frames. */
const framesAtEachEnd = 25;
/** The bottom of a stack deeper than this is not printed, because walking down to it takes seconds. */
const deepestWalked = 5000;

/** More globals than this would push an error off the screen. */
const globalsAtError = 10;

/** Puts each stop into words: its place, stack, variables and the user's expressions. */
export class StopReport {
  /** Globals never change and toolkits have hundreds, so each is printed once. */
  private readonly globalsShown = new Set<string>();
  readonly expressions: StandingExpressions;

  constructor(
    private readonly debug: SessionApi,
    expressions: string[],
    private readonly cwd: string,
  ) {
    this.expressions = new StandingExpressions(debug, expressions, cwd);
  }

  async describe(stop: StoppedEvent): Promise<string> {
    const [top] = (await this.debug.stack({ count: 1 })).frames;
    const lines = [
      this.headline(stop),
      ...(stop.place.sharesLine ? sourceLineAt(stop.place, this.debug) : []),
      ...(await this.errorSection(stop)),
      ...section('Stack', await this.stackLines((line) => line)),
      ...(top ? await this.variableSections(top, stop.reason === 'exception' ? globalsAtError : Infinity) : []),
      ...(await this.expressionSection()),
    ];
    return `${lines.join('\n')}\n\n`;
  }

  headline(stop: StoppedEvent): string {
    return `Stopped at ${displayPlace(stop.place, this.cwd)} (${stop.text ?? stop.reason})`;
  }

  async errorSection(stop: StoppedEvent): Promise<string[]> {
    if (stop.reason !== 'exception') return [];
    const { filter, failing } = await this.debug.exceptionInfo();
    return section(filter === 'assertion' ? 'Why' : 'Error', failing);
  }

  async expressionSection(): Promise<string[]> {
    return section('Expressions', (await this.expressions.answer()).flatMap(wordAnswer));
  }

  frameLine({ name, place }: Frame): string {
    return `${name} at ${displayPlace(place, this.cwd)}`;
  }

  /** `label` gets each frame's line, and its distance from the top. */
  async stackLines(label: (line: string, index: number) => string): Promise<string[]> {
    const { frames: top, total } = await this.debug.stack({ count: 2 * framesAtEachEnd });
    const lines = (frames: Frame[], first = 0): string[] =>
      frames.map((frame, index) => label(this.frameLine(frame), first + index));
    if (total <= top.length) return lines(top);
    if (total > deepestWalked) return [...lines(top), `… ${total - top.length} more frames`];
    const start = total - framesAtEachEnd;
    const bottom = await this.debug.stack({ start });
    const gap = `… ${total - 2 * framesAtEachEnd} more frames`;
    return [...lines(top.slice(0, framesAtEachEnd)), gap, ...lines(bottom.frames, start)];
  }

  /** With `mostGlobals` of 0, no global is even computed. */
  async variableSections(frame: Frame, mostGlobals: number): Promise<string[]> {
    const lines: string[] = [];
    for (const scope of await this.debug.scopes(frame.id)) {
      if (scope.name === 'Output' || (scope.name === 'Globals' && mostGlobals === 0)) continue;
      const variables = await this.debug.variables(scope.reference);
      const entries = variables.map((variable) => equation(variable.name, variable));
      lines.push(...section(scope.name, scope.name === 'Globals' ? this.newGlobals(entries, mostGlobals) : entries));
    }
    return lines;
  }

  private newGlobals(entries: string[], most: number): string[] {
    const fresh = entries.filter((entry) => !this.globalsShown.has(entry));
    const shown = fresh.slice(0, most);
    for (const entry of shown) this.globalsShown.add(entry);
    const hidden = fresh.length - shown.length;
    return hidden > 0 ? [...shown, `… ${hidden} more; --eval '$NAME' prints one`] : shown;
  }
}

function equation(name: string, value: Value): string {
  return `${name} = ${withType(value)}`;
}

function section(title: string, entries: string[]): string[] {
  if (entries.length === 0) return [];
  return [`  ${title}`, ...entries.map((entry) => `    ${entry.replaceAll('\n', '\n      ')}`)];
}

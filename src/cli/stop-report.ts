import { displayPlace, Problem } from '../problem';
import type { SessionApi, StoppedEvent } from '../session/api';
import type { Frame, Value } from '../transformation/inspection/views';

/** Only the two ends of a long stack are printed, as a runaway recursion has thousands of frames. */
const framesAtEachEnd = 25;
/** The bottom of a stack deeper than this is not printed, because walking down to it takes seconds. */
const deepestWalked = 5000;

/** Puts each stop into words: its place, stack, variables and the user's expressions. */
export class StopReport {
  /** Globals never change and toolkits have hundreds, so each is printed once. */
  private readonly globalsShown = new Set<string>();

  constructor(
    private readonly debug: SessionApi,
    private readonly expressions: string[],
    private readonly cwd: string,
  ) {}

  async describe(stop: StoppedEvent): Promise<string> {
    const { frames, total } = await this.debug.stack({ count: 2 * framesAtEachEnd });
    const lines = [
      `Stopped at ${displayPlace(stop.place, this.cwd)} (${stop.text ?? stop.reason})`,
      ...section('Error', stop.reason === 'exception' ? (await this.debug.exceptionInfo()).failing : []),
      ...section('Stack', await this.stackLines(frames, total)),
      ...(frames[0] ? await this.variableLines(frames[0]) : []),
      ...section('Expressions', await this.expressionLines()),
    ];
    return `${lines.join('\n')}\n\n`;
  }

  private async stackLines(top: Frame[], total: number): Promise<string[]> {
    const line = (frame: Frame): string => `${frame.name} at ${displayPlace(frame.place, this.cwd)}`;
    if (total <= top.length) return top.map(line);
    if (total > deepestWalked) return [...top.map(line), `… ${total - top.length} more frames`];
    const bottom = await this.debug.stack({ start: total - framesAtEachEnd });
    const gap = `… ${total - 2 * framesAtEachEnd} more frames`;
    return [...top.slice(0, framesAtEachEnd).map(line), gap, ...bottom.frames.map(line)];
  }

  private async variableLines(frame: Frame): Promise<string[]> {
    const lines: string[] = [];
    for (const scope of await this.debug.scopes(frame.id)) {
      if (scope.name === 'Output') continue;
      const variables = await this.debug.variables(scope.reference);
      let entries = variables.map((variable) => equation(variable.name, variable));
      if (scope.name === 'Globals') {
        entries = entries.filter((entry) => !this.globalsShown.has(entry));
        for (const entry of entries) this.globalsShown.add(entry);
      }
      lines.push(...section(scope.name, entries));
    }
    return lines;
  }

  private async expressionLines(): Promise<string[]> {
    const lines: string[] = [];
    for (const expression of this.expressions) {
      try {
        const value = await this.debug.evaluate(expression, { purpose: 'console' });
        const isCommand = expression.trimStart().startsWith(':');
        lines.push(isCommand ? `${expression}\n${value.text.trimEnd()}` : equation(expression, value));
        if (value.hint) lines.push(`  ${value.hint}`);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        lines.push(`${expression} failed: ${error.describe(this.cwd)}`);
      }
    }
    return lines;
  }
}

function equation(name: string, value: Value): string {
  return `${name} = ${value.text}${value.type ? `  (${value.type})` : ''}`;
}

function section(title: string, entries: string[]): string[] {
  if (entries.length === 0) return [];
  return [`  ${title}`, ...entries.map((entry) => `    ${entry.replaceAll('\n', '\n      ')}`)];
}

import { messageOf } from '../problem';
import type { Output } from '../program/log';
import type { StoppedEvent } from '../session/api';
import type { ExpressionAnswer } from './answers';
import { StandingExpressions, wordAnswer } from './answers';
import { printJson } from './json-lines';
import { outputData, stopData } from './stop-data';
import type { RunParts } from './stop-handler';
import { StopReport } from './stop-report';

/** How `run` and `debug` show what a launch gives. */
export interface RunPrinter {
  output(output: Output): void;
  warn(message: string): void;
  /** Shows a stop, and tells whether one of the user's expressions has left it. */
  stop(stop: StoppedEvent): Promise<boolean>;
  /** Shows the answers about a run that has ended. */
  answers(answers: ExpressionAnswer[]): void;
}

export function textPrinter({ request, debug, terminal }: RunParts): RunPrinter {
  const { config } = request;
  const report = new StopReport(debug, request.expressions, config.cwd);
  return {
    output(output) {
      // A log file has room for the lines that would fill a screen.
      if (output.details && !process.stderr.isTTY) terminal.print(output.details.join('\n'));
      else if (!output.bytes) terminal.print(output.text);
      else if (config.command)
        terminal.passOn(output.category === 'stdout' ? process.stdout : process.stderr, output.bytes);
      else printResult(output);
    },
    warn: (message) => terminal.print(`Warning: ${message}`),
    async stop(stop) {
      terminal.print(await report.describe(stop).catch(cannotShow));
      return report.expressions.hasMoved;
    },
    answers: (answers) => terminal.print(answers.map((answer) => wordAnswer(answer).join('\n')).join('\n\n')),
  };
}

/** Prints JSON Lines to standard output. Only the log stays text, on standard error. */
export function jsonPrinter({ request, debug, terminal }: RunParts): RunPrinter {
  const { config } = request;
  const expressions = new StandingExpressions(debug, request.expressions, config.cwd);
  debug.on('wrote', (file) => printJson({ type: 'wrote', ...file }));
  debug.on('checked', (checks) => {
    for (const check of checks) printJson({ type: 'check', ...check });
  });
  return {
    output(output) {
      const data = outputData(output, config.command !== undefined);
      if (data.type === 'log') terminal.print(output.details?.join('\n') ?? output.text);
      else printJson(data);
    },
    warn: (message) => printJson({ type: 'warning', text: `Warning: ${message}` }),
    async stop(stop) {
      try {
        printJson({ type: 'stop', ...(await stopData(debug, stop)), answers: await expressions.answer() });
      } catch (error) {
        printJson({ type: 'error', text: cannotShow(error), ...stop.place });
      }
      return expressions.hasMoved;
    },
    answers: (answers) => printJson({ type: 'answers', answers }),
  };
}

function cannotShow(error: unknown): string {
  return `This stop cannot be shown: ${messageOf(error)}`;
}

function printResult({ text, bytes }: Output): void {
  process.stdout.write(bytes ?? text);
  // Keeps the prompt off the result's last line, without adding a byte to a file or pipe.
  if (process.stdout.isTTY && !text.endsWith('\n')) process.stdout.write('\n');
}

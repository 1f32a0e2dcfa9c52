import type { OutputData } from '../cli/stop-data';
import { outputData } from '../cli/stop-data';
import type { SessionApi } from '../session/api';
import type { ToolAnswer } from './tool-answer';

/** More of one kind than this are only counted, as an endless loop can print without end. */
const MOST_KEPT = 10_000;
const MOST_PRINTED_CHARS = 1_000_000;

type Given = Pick<ToolAnswer, 'errors' | 'warnings' | 'messages' | 'checks' | 'printed' | 'wrote' | 'result'>;

/** Collects what a launch gives between two answers. */
export class SessionTranscript {
  isBuild = false;
  private given: Given = {};
  private dropped = 0;

  constructor(debug: SessionApi) {
    debug.on('output', (output) => this.add(outputData(output, this.isBuild)));
    debug.on('checked', (checks) => {
      this.given.checks = checks.filter(({ status }) => status === 'failed');
    });
    debug.on('wrote', ({ file }) => {
      this.given.wrote ??= [];
      this.given.wrote.push(file);
    });
  }

  warn(message: string): void {
    this.add({ type: 'warning', text: `Warning: ${message}` });
  }

  take(): Given {
    const { given, dropped } = this;
    if (dropped > 0)
      given.warnings = [
        { type: 'warning', text: `Warning: ${dropped} further messages were dropped` },
        ...(given.warnings ?? []),
      ];
    this.given = {};
    this.dropped = 0;
    return given;
  }

  private add(output: OutputData): void {
    const { given } = this;
    const { type, text } = output;
    if (type === 'result') given.result = (given.result ?? '') + text;
    else if (type === 'stdout' || type === 'stderr')
      given.printed = ((given.printed ?? '') + text).slice(-MOST_PRINTED_CHARS);
    else if (type !== 'log') {
      const list = given[`${type}s`] ?? [];
      given[`${type}s`] = list;
      if (list.length < MOST_KEPT) list.push(output);
      else this.dropped++;
    }
  }
}

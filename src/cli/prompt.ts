import type { CompleterResult } from 'node:readline';
import { nearMiss } from '../launch/attribute-group';
import { messageOf, Problem } from '../problem';
import type { StoppedEvent } from '../session/api';
import { COMMAND_NAMES, isCommand } from '../session/commands';
import type { Frame } from '../transformation/inspection/views';
import type { Motion } from '../transformation/stepping/stop';
import { withType } from './answers';
import { readBreak } from './breakpoint-list';
import { LineReader } from './line-reader';
import { sourceLineAt } from './source-line';
import type { RunParts, StopHandler } from './stop-handler';
import { StopReport } from './stop-report';

interface Command {
  usage?: string;
  help: string;
  /** Gives the lines to print, or nothing if it has left the stop. */
  run(argument: string): Promise<string[] | undefined> | string[] | undefined;
}

/** The command `debug`: at each stop it reads lines, until one of them has the run go on. */
export class Prompt implements StopHandler {
  private readonly report: StopReport;
  // A Ctrl-C that this has no use for becomes the signal that it is without a terminal.
  private readonly input = new LineReader(
    (line) => this.complete(line),
    () => process.emit('SIGINT'),
  );
  /** Set at a stop. */
  private selected?: { index: number; frame: Frame };
  private evaluation?: AbortController;
  /** Whether a progress line says that Ctrl-C cancels. */
  private isPreparing = false;
  private isPausing = false;
  private isInputOver = false;
  private reloads = 0;

  private readonly commands: Record<string, Command> = {
    ':break': {
      usage: 'FILE:LINE [if XPATH]',
      help: 'Set a breakpoint. Alone, it lists them.',
      run: (place) => {
        const { breakpoints, request } = this.parts;
        if (place) return [breakpoints.add(readBreak(place, ':break', request.config))];
        return breakpoints.lines().length > 0 ? breakpoints.lines() : ['There are no breakpoints'];
      },
    },
    ':delete': {
      usage: 'N',
      help: 'Remove that breakpoint.',
      run: (number) => {
        this.parts.breakpoints.delete(wholeNumber(number, ':delete'));
        return [`Deleted breakpoint ${number}`];
      },
    },
    ':continue': this.motion('continue', 'Go on to the next stop.'),
    ':next': this.motion('over', 'Step over.'),
    ':step': this.motion('in', 'Step in.'),
    ':out': this.motion('out', 'Step out.'),
    ':back': this.motion('back', 'Step back.'),
    ':stack': {
      help: 'The frames, from the innermost.',
      run: () =>
        this.report.stackLines((line, index) => `${index === this.selected?.index ? '*' : ' '} ${index}  ${line}`),
    },
    ':frame': {
      usage: 'N',
      help: 'Look from that frame. The innermost is 0.',
      run: async (number) => {
        const frame = await this.select(wholeNumber(number, ':frame'));
        return [`Frame ${number}: ${this.report.frameLine(frame)}`, ...sourceLineAt(frame.place, this.parts.debug)];
      },
    },
    ':locals': {
      help: "The frame's context, variables and tunnel parameters.",
      run: () => this.report.variableSections(this.selected?.frame as Frame, 0),
    },
    ':restart': {
      help: 'Read the files again, and run from the start.',
      run: () => {
        this.parts.debug.restart();
        return undefined;
      },
    },
    ':quit': { help: 'End the run here.', run: () => void this.parts.debug.terminate() },
  };

  constructor(private readonly parts: RunParts) {
    const { debug, request } = parts;
    this.report = new StopReport(debug, request.expressions, request.config.cwd);
    debug.on('progress', ({ phase }) => {
      this.isPreparing = phase !== 'end';
    });
    debug.on('reloaded', () => {
      this.reloads++;
      this.selected = undefined;
    });
  }

  async stopped(stop: StoppedEvent): Promise<void> {
    const { debug, breakpoints } = this.parts;
    const { reloads } = this;
    this.isPausing = false;
    if (!this.isInputOver) {
      await this.answer(() => this.describe(stop));
      if (this.report.expressions.hasMoved) return;
      for (;;) {
        const line = await this.input.peek();
        // A reload has left this stop, so the line is for the next one.
        if (this.reloads !== reloads) return;
        if (line === undefined) break;
        this.input.take();
        const text = line.trim();
        if (text !== '' && !(await this.answer(() => this.execute(text)))) return;
      }
    }
    this.isInputOver = true;
    breakpoints.clear();
    debug.setExceptionFilters([]);
    debug.resume('continue');
  }

  interrupt(): boolean {
    if (this.input.isWaiting) return this.input.startOver(':quit ends the run, and Ctrl-D lets it finish.');
    if (this.evaluation && !this.evaluation.signal.aborted) {
      this.evaluation.abort();
      return true;
    }
    const isRunning = !this.selected && !this.isPreparing && this.parts.request.config.debug;
    if (!isRunning || this.isPausing || this.isInputOver) return false;
    this.isPausing = true;
    this.parts.terminal.print('Pausing. Another Ctrl-C ends the run.');
    this.parts.debug.pause();
    return true;
  }

  close(): void {
    this.input.close();
  }

  /** Prints the lines that `ask` gives, or its error. Tells whether the run is still at this stop. */
  private async answer(ask: () => ReturnType<Command['run']>): Promise<boolean> {
    const { terminal, request } = this.parts;
    try {
      const lines = await ask();
      if (lines) terminal.print(lines.join('\n'));
      else this.selected = undefined;
      return lines !== undefined;
    } catch (error) {
      terminal.print(error instanceof Problem ? error.describe(request.config.cwd) : messageOf(error));
      return true;
    }
  }

  private async describe(stop: StoppedEvent): Promise<string[]> {
    const { report } = this;
    await this.select(0);
    const details = [...(await report.errorSection(stop)), ...(await report.expressionSection())];
    return [report.headline(stop), ...sourceLineAt(stop.place, this.parts.debug), ...details];
  }

  private async execute(line: string): Promise<string[] | undefined> {
    const [name = ''] = line.split(/\s/, 1);
    const command = isCommand(name) ? this.commands[name] : undefined;
    const argument = line.slice(name.length).trim();
    if (command && argument !== '' && !command.usage) throw new Problem(`${name} takes no argument`);
    if (command) return command.run(argument);
    if (isCommand(name) && !COMMAND_NAMES.includes(name)) {
      const meant = nearMiss(name, [...Object.keys(this.commands), ...COMMAND_NAMES]);
      throw new Problem(`There is no command ${name}. ${meant ? `Did you mean ${meant}?` : ':help lists them.'}`);
    }
    this.evaluation = new AbortController();
    const options = { frameId: this.selected?.frame.id, purpose: 'console', signal: this.evaluation.signal } as const;
    const value = await this.parts.debug.evaluate(line, options).finally(() => {
      this.evaluation = undefined;
    });
    if (value.hasMoved) return void this.parts.terminal.print(value.text);
    return [...(name === ':help' ? this.help() : []), withType(value).trimEnd(), ...(value.hint ? [value.hint] : [])];
  }

  private async select(index: number): Promise<Frame> {
    const { frames, total } = await this.parts.debug.stack({ start: index, count: 1 });
    const [frame] = frames;
    if (!frame) throw new Problem(`There is no frame ${index}. They run from 0 to ${total - 1}`);
    this.selected = { index, frame };
    return frame;
  }

  private motion(motion: Motion, help: string): Command {
    return { help, run: () => void this.parts.debug.resume(motion) };
  }

  private help(): string[] {
    return Object.entries(this.commands).map(
      ([name, { usage = '', help }]) => `${`${name} ${usage}`.padEnd(29)}${help}`,
    );
  }

  private complete(line: string): CompleterResult {
    if (!this.selected) return [[], line];
    const found = this.parts.debug.completions(line, this.selected.frame.id);
    const typed = /^:\w*$/.test(line) ? line : line.slice(line.length - (found[0]?.replaces ?? 0));
    const labels = [...(typed === line ? Object.keys(this.commands) : []), ...found.map(({ label }) => label)];
    return [labels.filter((label) => label.startsWith(typed)), typed];
  }
}

function wholeNumber(text: string, command: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new Problem(`${command} takes a number, as in ${command} 1`);
}

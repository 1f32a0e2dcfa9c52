import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import readline from 'node:readline';
import { decodeLine, encodeLine } from './wire';

export interface ScriptCommand {
  file: string;
  args: string[];
  env?: Record<string, string>;
  /** What the process reads before the first request. */
  greeting?: string[];
}

export interface ScriptProcessOptions {
  cwd: string;
  /** Kills the process. */
  signal: AbortSignal;
  onErrorOutput(text: string): void;
}

/** What a call has printed, and its outcome with the fields that follow; see wire.ts. */
export interface ScriptReply {
  printed: string[];
  fields: string[];
}

/** How much of the process's error output is passed on. A runtime that dies of endless recursion lists every frame. */
const ERROR_OUTPUT_LIMIT = 2000;

/** The child process that holds a transformation's scripts. It answers requests in the order that they were sent. */
export class ScriptProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly waiting: { printed: string[]; resolve(reply: ScriptReply): void }[] = [];
  private hasEnded = false;

  constructor({ file, args, env, greeting }: ScriptCommand, { cwd, signal, onErrorOutput }: ScriptProcessOptions) {
    this.child = spawn(file, args, {
      cwd,
      env: { ...process.env, ...env },
      windowsHide: true,
      signal,
      killSignal: 'SIGKILL',
    });
    this.child.on('error', (error) => signal.aborted || onErrorOutput(error.message));
    let room = ERROR_OUTPUT_LIMIT;
    this.child.stderr.setEncoding('utf8').on('data', (text: string) => {
      if (room > 0) onErrorOutput(text.slice(0, room));
      room -= text.length;
    });
    // A failed write means that the process has ended, which the end of its output tells.
    this.child.stdin.on('error', () => undefined);
    if (greeting) this.child.stdin.write(encodeLine(greeting));
    readline
      .createInterface({ input: this.child.stdout })
      .on('line', (line) => this.receive(decodeLine(line)))
      .on('close', () => {
        this.hasEnded = true;
        while (this.waiting.length > 0) this.receive(['ended']);
      });
  }

  /** `printed` gets the lines as the call prints them. */
  async ask(request: string[], printed: string[] = []): Promise<ScriptReply> {
    if (this.hasEnded) return { printed, fields: ['ended'] };
    this.child.stdin.write(encodeLine(request));
    return new Promise((resolve) => this.waiting.push({ printed, resolve }));
  }

  private receive(fields: string[]): void {
    const { printed = [] } = this.waiting[0] ?? {};
    if (fields[0] === 'print') printed.push(fields[1] ?? '');
    else if (fields.length > 0) this.waiting.shift()?.resolve({ printed, fields });
  }
}

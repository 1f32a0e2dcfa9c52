import type { Progress } from '../session/api';

/** The progress line is first drawn after this long. Most compiles end sooner, and a line that flashes up is noise. */
const tickMs = 500;

/** Prints to standard error. On a terminal, it also keeps a progress line below everything else. */
export class Terminal {
  private ticker: NodeJS.Timeout | undefined;
  private activity = '';
  private lineShown = false;
  /** Whether a build has left its last line unfinished where we print. */
  private isMidLine = false;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  print(text: string): void {
    this.startLine();
    this.stream.write(text.endsWith('\n') ? text : `${text}\n`);
  }

  /** Writes what a build has printed, untouched, to one of our own streams. */
  passOn(stream: NodeJS.WriteStream, bytes: Uint8Array): void {
    this.eraseLine();
    stream.write(bytes);
    if (stream === this.stream || (stream.isTTY && this.stream.isTTY)) this.isMidLine = bytes.at(-1) !== 0x0a;
  }

  showProgress({ phase, message }: Progress): void {
    if (!this.stream.isTTY || process.env.TERM === 'dumb') return;
    this.activity = message;
    if (phase === 'update') return;
    this.endProgress();
    if (phase === 'end') return;
    const started = Date.now();
    this.ticker = setInterval(() => this.drawLine(Math.floor((Date.now() - started) / 1000)), tickMs);
  }

  endProgress(): void {
    clearInterval(this.ticker);
    this.eraseLine();
  }

  private drawLine(seconds: number): void {
    this.startLine();
    // The line is cut to the terminal's width, because one that wrapped could not be erased.
    this.stream.write(`${this.activity} (${seconds} s; Ctrl-C cancels)`.slice(0, (this.stream.columns || 80) - 1));
    this.lineShown = true;
  }

  private startLine(): void {
    this.eraseLine();
    if (this.isMidLine) this.stream.write('\n');
    this.isMidLine = false;
  }

  private eraseLine(): void {
    if (this.lineShown) this.stream.write('\r\x1b[K');
    this.lineShown = false;
  }
}

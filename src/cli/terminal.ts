import type { Progress } from '../session/api';

/** The progress line is first drawn after this long. Most compiles end sooner, and a line that flashes up is noise. */
const tickMs = 500;

/** Prints to standard error. On a terminal, it also keeps a progress line below everything else. */
export class Terminal {
  private ticker: NodeJS.Timeout | undefined;
  private activity = '';
  private lineShown = false;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  print(text: string): void {
    this.eraseLine();
    this.stream.write(text.endsWith('\n') ? text : `${text}\n`);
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
    this.eraseLine();
    // The line is cut to the terminal's width, because one that wrapped could not be erased.
    this.stream.write(`${this.activity} (${seconds} s; Ctrl-C cancels)`.slice(0, (this.stream.columns || 80) - 1));
    this.lineShown = true;
  }

  private eraseLine(): void {
    if (this.lineShown) this.stream.write('\r\x1b[K');
    this.lineShown = false;
  }
}

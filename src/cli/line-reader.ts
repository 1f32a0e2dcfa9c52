import readline from 'node:readline';

/** Gives the lines of standard input one at a time. On a terminal it prompts, with history and completion. */
export class LineReader {
  /** Whether a user is being waited for. */
  isWaiting = false;
  private readonly isTerminal = Boolean(process.stdin.isTTY && process.stderr.isTTY);
  private readonly reader: readline.Interface;
  private readonly lines: AsyncIterator<string>;
  private pending?: Promise<IteratorResult<string>>;
  private isClosed = false;

  /** `interrupt` hears of Ctrl-C on a terminal, where it is a key and no signal. */
  constructor(completer: readline.Completer, interrupt: () => void) {
    const output = this.isTerminal ? process.stderr : undefined;
    const options = { input: process.stdin, output, terminal: this.isTerminal, historySize: 1000 };
    this.reader = readline.createInterface({ ...options, completer, prompt: '(xslt) ', crlfDelay: Infinity });
    this.reader.on('SIGINT', interrupt).on('close', () => {
      this.isClosed = true;
    });
    this.lines = this.reader[Symbol.asyncIterator]();
  }

  /** The next line, which is the same until it is taken. It is undefined at the end of the input. */
  async peek(): Promise<string | undefined> {
    if (this.isTerminal && !this.isClosed) this.reader.prompt(true);
    this.isWaiting = true;
    this.pending ??= this.lines.next();
    const { value, done } = await this.pending;
    this.isWaiting = false;
    if (done && this.isTerminal) process.stderr.write('\n');
    return done ? undefined : value;
  }

  take(): void {
    this.pending = undefined;
  }

  /** Drops what has been typed, and prompts again. False if there is no terminal. */
  startOver(note: string): boolean {
    if (!this.isTerminal) return false;
    this.reader.write(null, { ctrl: true, name: 'e' });
    this.reader.write(null, { ctrl: true, name: 'u' });
    process.stderr.write(`\n${note}\n`);
    this.reader.prompt();
    return true;
  }

  close(): void {
    this.reader.close();
  }
}

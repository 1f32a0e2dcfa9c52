import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { messageOf } from '../../problem';
import type { Fields } from './wire';
import { Decoder, encode, type Message } from './wire';

export interface JvmCommand {
  file: string;
  args: string[];
}

export interface JvmClient {
  receive(message: Message): void;
  died(reason: string): void;
}

const KEPT_OUTPUT = 2000;

/** The Java process. It keeps Node's process alive only while a job is in use, and ends when Node's does. */
export class Jvm {
  /** False once the JVM has died or been ended, or has a thread that cannot be stopped. */
  takesJobs = true;
  /** Whether an extension function has run, so that the user's classes may hold state. */
  isStateful = false;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<void>;
  private readonly clients = new Map<number, JvmClient>();
  private readonly inUse = new Set<number>();
  private readonly dying = new Map<number, NodeJS.Timeout>();
  /** Jobs whose thread has ended before they were killed. */
  private readonly over = new Set<number>();
  private jobs = 0;
  private output = '';

  constructor({ file, args }: JvmCommand) {
    this.child = spawn(file, args, { windowsHide: true });
    const keep = (text: string): void => {
      this.output = (this.output + text).slice(-KEPT_OUTPUT);
    };
    const decoder = new Decoder(keep);
    this.child.stdout.on('data', (chunk: Buffer) => {
      for (const message of decoder.push(chunk)) this.receive(message);
    });
    this.child.stderr.setEncoding('utf8').on('data', keep);
    // A broken pipe means that the process is gone, which `close` reports.
    this.child.stdin.on('error', () => undefined);
    this.closed = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(messageOf(error)));
      this.child.on('close', (status, signal) => resolve(signal ?? `status ${status}`));
    }).then((reason) => this.die(reason));
    this.updateHold();
  }

  /** Registers the client of a new job, and returns the job's id. */
  open(client: JvmClient): number {
    this.clients.set(++this.jobs, client);
    return this.jobs;
  }

  send(kind: string, job: number, fields?: Fields): void {
    if (this.clients.has(job)) this.child.stdin.write(encode(kind, job, fields));
  }

  setInUse(job: number, isInUse: boolean): void {
    if (isInUse && this.clients.has(job)) this.inUse.add(job);
    else this.inUse.delete(job);
    this.updateHold();
  }

  /**
   * Ends a job. Java cannot stop a thread from outside, so if the thread is still there after `graceMs`, the JVM takes
   * no more jobs, and is ended as soon as none is in use.
   */
  kill(job: number, graceMs: number): void {
    if (!this.clients.has(job)) return;
    this.send('kill', job);
    this.clients.delete(job);
    // Another JVM would lack the answers and the state of the extension functions.
    const retire = (): void => void (this.isStateful || this.retire());
    if (!this.over.delete(job)) this.dying.set(job, setTimeout(retire, graceMs).unref());
    this.setInUse(job, false);
  }

  forget(transformation: number): void {
    if (this.takesJobs) this.child.stdin.write(encode('dispose', transformation));
  }

  /** Takes no more jobs, and ends as soon as none is in use. */
  retire(): void {
    this.takesJobs = false;
    this.updateHold();
  }

  async end(): Promise<void> {
    this.takesJobs = false;
    this.hold(true);
    this.child.kill('SIGKILL');
    await this.closed;
  }

  private receive(message: Message): void {
    if (message.kind === 'stateful') this.isStateful = true;
    else if (message.kind !== 'over') this.clients.get(message.id)?.receive(message);
    else if (this.clients.has(message.id)) this.over.add(message.id);
    else {
      clearTimeout(this.dying.get(message.id));
      this.dying.delete(message.id);
    }
  }

  private updateHold(): void {
    if (this.takesJobs || this.inUse.size > 0) this.hold(this.inUse.size > 0);
    else void this.end();
  }

  private hold(isHeld: boolean): void {
    const { stdin, stdout, stderr } = this.child;
    for (const handle of [this.child, stdin, stdout, stderr] as Socket[]) handle[isHeld ? 'ref' : 'unref']();
  }

  private die(reason: string): void {
    this.takesJobs = false;
    for (const timer of this.dying.values()) clearTimeout(timer);
    const clients = [...this.clients.values()];
    this.clients.clear();
    this.inUse.clear();
    const output = this.output.trim();
    for (const client of clients) client.died(`Java stopped unexpectedly (${reason})${output && `: ${output}`}`);
  }
}

import os from 'node:os';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../package-path';
import { messageOf, Problem } from '../../problem';
import type { Resources } from '../engine';
import { openChannel } from './channel';
import type { Report, ResourceReply, ResourceRequest, Task } from './messages';

// SaxonJS has no tail calls, so recursion needs a large stack. A large young generation keeps the collector from
// scanning that stack too often, and speeds up the compiler.
const LIMITS = { stackSizeMb: 768, maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 8192 };

/** A still larger young generation speeds up the compiler by a tenth. It is only taken as a long compile needs it. */
const COMPILER_LIMITS = { ...LIMITS, ...(os.totalmem() > 6 * 2 ** 30 && { maxYoungGenerationSizeMb: 768 }) };

export interface Client {
  resources: Resources;
  report(report: Exclude<Report, ResourceRequest>): void;
  died(reason: string): void;
}

/** A worker thread, as the main thread sees it. It keeps the process alive only while it has a client. */
export class Thread {
  isAlive = true;
  readonly id: number;
  private tasksDone = 0;
  private readonly worker: Worker;
  private readonly channel = openChannel();
  private client?: Client;

  constructor(script: 'compile-worker' | 'run-worker') {
    const { workerEnd } = this.channel;
    this.worker = new Worker(packagePath('dist', 'engine', 'saxonjs', `${script}.js`), {
      workerData: workerEnd,
      transferList: [workerEnd.port],
      resourceLimits: script === 'compile-worker' ? COMPILER_LIMITS : LIMITS,
      execArgv: [],
      // Standard output belongs to the protocol.
      stdout: true,
    });
    this.id = this.worker.threadId;
    this.worker.on('message', (report: Report) => this.receive(report));
    this.worker.on('error', (error) => this.die(messageOf(error)));
    this.worker.on('exit', () => this.die('it ended'));
    this.worker.unref();
  }

  /** Whether the thread is due to be replaced, because each task leaves some memory behind. */
  get isWorn(): boolean {
    return this.tasksDone >= 100;
  }

  post(task: Task): void {
    this.worker.postMessage(task);
  }

  begin(task: Task, client: Client): void {
    this.client = client;
    this.worker.ref();
    this.post(task);
  }

  /** Sends a message to a worker that is blocked in the middle of a task. */
  send(message: unknown): void {
    this.channel.send(message);
  }

  release(): void {
    this.tasksDone++;
    this.client = undefined;
    this.worker.unref();
  }

  async terminate(): Promise<void> {
    this.client = undefined;
    this.isAlive = false;
    this.channel.close();
    await this.worker.terminate();
  }

  private receive(report: Report): void {
    if (!this.client) return;
    if (report.kind === 'readXml' || report.kind === 'call') this.send(answer(report, this.client.resources));
    else this.client.report(report);
  }

  private die(reason: string): void {
    const { client } = this;
    void this.terminate();
    client?.died(`SaxonJS stopped unexpectedly: ${reason}`);
  }
}

function answer(request: ResourceRequest, resources: Resources): ResourceReply {
  try {
    const isRead = request.kind === 'readXml';
    return { value: isRead ? resources.readXml(request.uri) : resources.call(request.name, request.argument) };
  } catch (error) {
    if (!(error instanceof Problem)) return { error: messageOf(error) };
    return { error: new Problem(error.message, { place: error.place }).describe(), code: error.code };
  }
}

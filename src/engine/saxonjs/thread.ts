import { Worker } from 'node:worker_threads';
import { packagePath } from '../../package-path';
import { messageOf } from '../../problem';
import type { Failure, Resources } from '../engine';
import { refusalOf } from '../engine';
import { openChannel } from './channel';
import { limitsFor, outOfMemory, type Work } from './limits';
import type { Report, ResourceReply, ResourceRequest, Task } from './messages';

export interface ThreadClient {
  resources: Resources;
  report(report: Exclude<Report, ResourceRequest>): void;
  died(failure: Failure): void;
}

/** A worker thread, as the main thread sees it. It keeps the process alive only while it has a client. */
export class Thread {
  isAlive = true;
  private tasksDone = 0;
  private readonly worker: Worker;
  private readonly channel = openChannel();
  private client?: ThreadClient;

  /** A thread with a `seal` runs no JavaScript of the stylesheet's; see seal.ts. */
  constructor(
    readonly work: Work,
    readonly seal?: string,
  ) {
    const script = work === 'compile' ? 'compile-worker' : 'run-worker';
    const { workerEnd } = this.channel;
    this.worker = new Worker(packagePath('dist', 'engine', 'saxonjs', `${script}.js`), {
      workerData: { ...workerEnd, seal },
      transferList: [workerEnd.port],
      resourceLimits: limitsFor(work),
      execArgv: [],
      // Standard output belongs to the protocol.
      stdout: true,
    });
    this.worker.on('message', (report: Report) => this.receive(report));
    this.worker.on('error', (error) => this.die(error));
    this.worker.on('exit', () => this.die(new Error('it ended')));
    this.worker.unref();
  }

  /** Whether the thread is due to be replaced, because each task leaves some memory behind, and a stranger's may leave worse. */
  get isWorn(): boolean {
    return this.tasksDone >= (this.seal ? 1 : 100);
  }

  post(task: Task): void {
    this.worker.postMessage(task);
  }

  begin(task: Task, client: ThreadClient): void {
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
    if (report.kind !== 'readXml' && report.kind !== 'call' && report.kind !== 'input') this.client.report(report);
    else
      void answer(report, this.client.resources)
        .catch(refusalOf)
        .then((reply) => this.isAlive && this.send(reply));
  }

  private die(error: NodeJS.ErrnoException): void {
    const { client } = this;
    void this.terminate();
    const isOutOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
    client?.died({
      message: isOutOfMemory ? outOfMemory() : `SaxonJS stopped unexpectedly: ${messageOf(error)}`,
      isOutOfMemory,
    });
  }
}

async function answer(request: ResourceRequest, resources: Resources): Promise<ResourceReply> {
  if (request.kind === 'readXml') return { value: resources.readXml(request.uri) };
  if (request.kind === 'input') return { value: await resources.input(request.question, request.own) };
  return { value: await resources.call(request.name, request.argument) };
}

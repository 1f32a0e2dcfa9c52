import { type ChildProcess, execFileSync, type StdioOptions, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BroadcastChannel } from 'node:worker_threads';
import type { Endpoint } from './channel';
import { closeTurns, createTurn } from './turn';

export interface ScriptCommand {
  file: string;
  args: string[];
  env?: Record<string, string>;
}

export interface ProcessOptions {
  cwd: string;
  onErrorOutput(text: string): void;
  /** Relays through this thread even where there are FIFOs. Windows has none, and so always relays. */
  relay?: boolean;
}

/** How much of the process's error output is passed on. A runtime that dies of endless recursion lists every frame. */
const ERROR_OUTPUT_LIMIT = 2000;

/**
 * The child process that holds a run's scripts. The engine's thread must block for each answer, which it cannot do on
 * Node's own pipes. So it gets the ends of two FIFOs, or else this thread relays the messages, at several times the
 * cost.
 */
export class ScriptProcess {
  readonly endpoint: Endpoint;
  private readonly child: ChildProcess;
  private readonly release: () => void;

  constructor({ file, args, env }: ScriptCommand, { cwd, onErrorOutput, relay }: ProcessOptions) {
    const fifos = relay || process.platform === 'win32' ? undefined : openFifos();
    const stdio: StdioOptions = fifos ? [fifos.requests.read, fifos.replies.write, 'pipe'] : 'pipe';
    this.child = spawn(file, args, { cwd, stdio, env: { ...process.env, ...env }, windowsHide: true });
    this.child.on('error', (error) => onErrorOutput(`${error.message}\n`));
    let room = ERROR_OUTPUT_LIMIT;
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      if (room > 0) onErrorOutput(text.slice(0, room));
      room -= text.length;
    });
    if (fifos) {
      closeAll(fifos.requests.read, fifos.replies.write);
      this.endpoint = { pipes: { write: fifos.requests.write, read: fifos.replies.read }, turn: createTurn() };
      this.release = () => closeAll(fifos.requests.write, fifos.replies.read);
    } else {
      const pipes = { relay: randomUUID(), news: new Int32Array(new SharedArrayBuffer(8)) };
      this.endpoint = { pipes, turn: createTurn() };
      this.release = startRelay(this.child, pipes.relay, pipes.news);
    }
  }

  /** Kills the process, which also frees a thread that waits for an answer. */
  end(): void {
    this.child.kill('SIGKILL');
    // A descriptor's number is given out again, so it must not close under a thread that uses it.
    if (closeTurns(this.endpoint.turn)) this.release();
    else setTimeout(() => this.end(), 20).unref();
  }
}

interface Fifo {
  read: number;
  write: number;
}

function openFifos(): { requests: Fifo; replies: Fifo } | undefined {
  let folder: string | undefined;
  try {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'xslt-dap-'));
    const [requests, replies] = [path.join(folder, 'requests'), path.join(folder, 'replies')];
    execFileSync('mkfifo', [requests, replies], { stdio: 'ignore' });
    return { requests: openBothEnds(requests), replies: openBothEnds(replies) };
  } catch {
    return undefined;
  } finally {
    if (folder) fs.rmSync(folder, { recursive: true, force: true });
  }
}

function openBothEnds(fifo: string): Fifo {
  // Opening one end of a FIFO waits for the other end, so a non-blocking reader is opened first.
  const first = fs.openSync(fifo, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const ends = { write: fs.openSync(fifo, fs.constants.O_WRONLY), read: fs.openSync(fifo, 'r') };
  fs.closeSync(first);
  return ends;
}

function closeAll(...descriptors: number[]): void {
  for (const descriptor of descriptors) fs.closeSync(descriptor);
}

/**
 * Relays between the process and a channel. `news[0]` counts the messages; `news[1]` is 1 once the process has ended.
 */
function startRelay(child: ChildProcess, name: string, news: Int32Array): () => void {
  const channel = new BroadcastChannel(name).unref();
  const announce = (): void => {
    Atomics.add(news, 0, 1);
    Atomics.notify(news, 0);
  };
  const forward = (text: string): void => {
    channel.postMessage(text);
    announce();
  };
  channel.onmessage = (event) => child.stdin?.write((event as { data: string }).data);
  // A failed write needs no handling: the process has ended, which the reader learns from the end of its output.
  child.stdin?.on('error', () => {});
  child.stdout?.setEncoding('utf8').on('data', forward);
  child.on('close', () => {
    Atomics.store(news, 1, 1);
    announce();
  });
  return () => {
    child.stdout?.off('data', forward);
    channel.close();
  };
}

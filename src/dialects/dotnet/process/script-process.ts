import { type ChildProcess, execFileSync, type StdioOptions, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BroadcastChannel } from 'node:worker_threads';
import type { Endpoint } from './channel';
import { closeTurns, createTurn } from './turn';

export interface Command {
  file: string;
  args: string[];
  env?: Record<string, string>;
}

export interface ProcessOptions {
  cwd: string;
  onErrorOutput(text: string): void;
  /** Windows has no FIFOs, and so always relays. */
  relay?: boolean;
}

/** A runtime that crashes on endless recursion lists every frame. */
const ERROR_OUTPUT_LIMIT = 2000;

/**
 * The child process that holds a run's scripts. The engine's thread must wait for each answer, which Node's own pipes
 * cannot do. So it gets the two ends of FIFOs, or else this thread relays, at several times the cost.
 */
export class ScriptProcess {
  readonly endpoint: Endpoint;
  private readonly child: ChildProcess;
  private readonly release: () => void;

  constructor({ file, args, env }: Command, { cwd, onErrorOutput, relay }: ProcessOptions) {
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

  /** Also frees a thread that waits for an answer. */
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
  // Opening one end waits for the other, unless it is a reading end that does not block.
  const first = fs.openSync(fifo, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const ends = { write: fs.openSync(fifo, fs.constants.O_WRONLY), read: fs.openSync(fifo, 'r') };
  fs.closeSync(first);
  return ends;
}

function closeAll(...descriptors: number[]): void {
  for (const descriptor of descriptors) fs.closeSync(descriptor);
}

/** `news` counts the messages, then says whether the process has ended. */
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
  // A write to a process that has ended shows as the end of its output.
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

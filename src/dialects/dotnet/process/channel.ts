import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { giveUpTurn, takeTurn } from './turn';
import { decodeLine, encodeLine } from './wire';

/** How a thread reaches a script process. It can be sent to a worker. */
export interface Endpoint {
  pipes: { read: number; write: number } | { relay: string; news: Int32Array };
  turn: Int32Array;
}

interface Transport {
  write(text: string): void;
  /** Waits for more text. Returns undefined once the process has ended. */
  read(): string | undefined;
  close(): void;
}

/** Sends requests to a script process, and blocks the thread until each is answered. */
export class Channel {
  /** The ticket tells this channel's replies from any that an abandoned run left unread. */
  readonly ticket = randomUUID().slice(0, 8);
  private readonly transport: Transport;
  private unread = '';

  constructor(private readonly endpoint: Endpoint) {
    const { pipes } = endpoint;
    this.transport = 'relay' in pipes ? relayed(pipes.relay, pipes.news) : direct(pipes);
  }

  /** Returns the reply, or undefined if the process has ended. */
  ask(request: string[], print: (line: string) => void): string[] | undefined {
    if (!takeTurn(this.endpoint.turn)) return undefined;
    try {
      this.transport.write(encodeLine([this.ticket, ...request]));
      for (let line = this.readLine(); line !== undefined; line = this.readLine()) {
        const [ticket, ...reply] = decodeLine(line);
        if (ticket !== this.ticket) continue;
        if (reply[0] !== 'print') return reply;
        print(reply[1] ?? '');
      }
      return undefined;
    } finally {
      giveUpTurn(this.endpoint.turn);
    }
  }

  close(): void {
    this.transport.close();
  }

  private readLine(): string | undefined {
    let line = '';
    while (!this.unread.includes('\n')) {
      line += this.unread;
      const more = this.transport.read();
      this.unread = more ?? '';
      if (more === undefined) return undefined;
    }
    const end = this.unread.indexOf('\n');
    line += this.unread.slice(0, end);
    this.unread = this.unread.slice(end + 1);
    return line;
  }
}

function direct(descriptors: { read: number; write: number }): Transport {
  const buffer = Buffer.allocUnsafe(1 << 16);
  const decoder = new StringDecoder('utf8');
  return {
    write(text) {
      try {
        fs.writeFileSync(descriptors.write, Buffer.from(text));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
      }
    },
    read() {
      const length = fs.readSync(descriptors.read, buffer, 0, buffer.length, null);
      return length === 0 ? undefined : decoder.write(buffer.subarray(0, length));
    },
    close() {},
  };
}

function relayed(name: string, news: Int32Array): Transport {
  const channel = new BroadcastChannel(name).unref();
  return {
    write: (text) => channel.postMessage(text),
    read() {
      for (;;) {
        const [count, hasEnded] = [Atomics.load(news, 0), Atomics.load(news, 1)];
        const received = receiveMessageOnPort(channel as unknown as MessagePort);
        if (received || hasEnded) return received?.message;
        Atomics.wait(news, 0, count);
      }
    },
    close: () => channel.close(),
  };
}

import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

/** The worker's end of a channel on which it can wait for a message without returning to its event loop. */
export interface WorkerEnd {
  port: MessagePort;
  /** Counts the messages sent to the worker, which waits for this number to change. */
  bell: Int32Array;
}

export function openChannel(): { send(message: unknown): void; close(): void; workerEnd: WorkerEnd } {
  const { port1, port2 } = new MessageChannel();
  const bell = new Int32Array(new SharedArrayBuffer(4));
  const send = (message: unknown): void => {
    port1.postMessage(message);
    Atomics.add(bell, 0, 1);
    Atomics.notify(bell, 0);
  };
  return { send, close: () => port1.close(), workerEnd: { port: port2, bell } };
}

export function receive<Message>({ port, bell }: WorkerEnd): Message {
  for (;;) {
    const rung = Atomics.load(bell, 0);
    const received = receiveMessageOnPort(port);
    if (received) return received.message;
    Atomics.wait(bell, 0, rung);
  }
}

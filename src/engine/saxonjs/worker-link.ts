import { parentPort, workerData } from 'node:worker_threads';
import { receive, type WorkerEnd } from './channel';
import type { Report, ResourceReply, ResourceRequest } from './messages';

export class ResourceError extends Error {
  constructor(
    message: string,
    readonly code?: string,
  ) {
    super(message);
  }
}

export function report(message: Report): void {
  parentPort?.postMessage(message);
}

/** Blocks until the main thread sends a message, and returns that. */
export function listen<Message>(): Message {
  return receive(workerData as WorkerEnd);
}

export function requestResource<Value>(request: ResourceRequest): Value {
  report(request);
  const reply = listen<ResourceReply>();
  if ('message' in reply) throw new ResourceError(reply.message, reply.code);
  return reply.value as Value;
}

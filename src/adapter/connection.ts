import { Event, Response } from '@vscode/debugadapter/lib/messages';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { isRecord } from '../launch/value-types';
import { messageOf, Problem } from '../problem';
import { Arguments } from './arguments';

/** Answers one request: it returns the response's body or a promise of it, or throws. `signal` aborts on a cancel. */
export type Handler = (args: Arguments, signal: AbortSignal) => unknown;
export type Handlers = Record<string, Handler>;

interface Unanswered {
  request: DebugProtocol.Request;
  abort: AbortController;
}

/**
 * Gives each request exactly one response. It builds on the SDK's framing alone, because the SDK's
 * `DebugSession` answers unknown requests with success and misses the errors of async handlers.
 */
export class Connection extends ProtocolServer {
  private readonly unanswered = new Set<Unanswered>();
  /** Events raised inside a handler, which wait for its response. */
  private held: Event[] | undefined;

  constructor(private readonly handlerFor: (command: string) => Handler) {
    super();
    this.on('error', (event: Event & { body: string }) => {
      if (event.body.startsWith('Error handling data')) this.refuse({}, 'The message is not valid JSON.');
    });
  }

  notify<E extends DebugProtocol.Event>(name: string, body?: E['body']): void {
    const event = new Event(name, body);
    if (this.held) this.held.push(event);
    else this.sendEvent(event);
  }

  /** Answers the chosen requests as cancelled, without waiting for their handlers. */
  cancelRequests(chosen: (request: DebugProtocol.Request) => boolean): void {
    for (const entry of this.unanswered) {
      if (!chosen(entry.request)) continue;
      this.unanswered.delete(entry);
      this.refuse(entry.request, 'cancelled');
      entry.abort.abort();
    }
  }

  override handleMessage(message: unknown): void {
    const fields = isRecord(message) ? message : {};
    if (fields.type === 'response' || fields.type === 'event') return;
    if (fields.type === 'request' && typeof fields.command === 'string' && Number.isInteger(fields.seq)) {
      this.dispatchRequest(message as DebugProtocol.Request);
    } else {
      this.refuse(fields, 'A request needs "type": "request", a "command" and a number in "seq".');
    }
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const entry: Unanswered = { request, abort: new AbortController() };
    const succeed = (body: unknown): void => {
      if (this.unanswered.delete(entry)) this.sendResponse(Object.assign(new Response(request), { body }));
    };
    const fail = (error: unknown): void => {
      if (this.unanswered.delete(entry)) this.refuse(request, explain(error));
    };

    const held: Event[] = [];
    this.held = held;
    this.unanswered.add(entry);
    try {
      const outcome = this.handlerFor(request.command)(new Arguments(request.arguments), entry.abort.signal);
      if (outcome instanceof Promise) outcome.then(succeed, fail);
      else succeed(outcome);
    } catch (error) {
      fail(error);
    }
    this.held = undefined;
    for (const event of held) this.sendEvent(event);
  }

  private refuse(request: { seq?: unknown; command?: unknown }, message: string): void {
    const response: DebugProtocol.ErrorResponse = {
      seq: 0,
      type: 'response',
      request_seq: Number.isInteger(request.seq) ? Number(request.seq) : 0,
      command: typeof request.command === 'string' ? request.command : '',
      success: false,
      message,
      body: { error: { id: 1, format: message } },
    };
    this.sendResponse(response);
  }
}

function explain(error: unknown): string {
  if (error instanceof Problem) return error.describe();
  console.error(error);
  return `Internal error in xslt-dap: ${messageOf(error)}`;
}

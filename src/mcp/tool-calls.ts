import type { CallToolResult } from '@modelcontextprotocol/server';
import { Engines } from '../launchers/engines';
import { messageOf, Problem } from '../problem';
import { asProblem } from '../session/error-reports';
import { Bounds, DEFAULT_MAX_CHARS, REST } from './bounds';
import { DrivenSession } from './driven-session';
import type { Safety } from './safety';
import type { ToolAnswer } from './tool-answer';
import { wordToolAnswer } from './tool-answer';
import type { ToolArguments, ToolName } from './tools';
import { DEFAULT_TIMEOUT_SECONDS, MOTIONS } from './tools';

/** Carries out the calls of tools, one at a time. */
export class ToolCalls {
  private readonly engines = new Engines();
  private readonly session = new DrivenSession(this.engines);
  private readonly bounds = new Bounds();
  private queue: Promise<unknown> = Promise.resolve();
  private earlierCalls = new AbortController();

  constructor(private readonly safety: Safety) {}

  get activity(): string | undefined {
    return this.session.activity;
  }

  /** A call that ends or pauses the run does not wait for those before it, which may be waiting for that run. */
  call(name: ToolName, args: ToolArguments, roots: string[], cancel: AbortSignal): Promise<CallToolResult> {
    if (name === 'launch' || name === 'terminate' || args.motion === 'pause') {
      this.earlierCalls.abort(new Problem(`A later call of ${name} has taken over.`));
      this.earlierCalls = new AbortController();
    }
    const signal = AbortSignal.any([cancel, this.earlierCalls.signal]);
    const result = this.queue.then(async () => {
      try {
        signal.throwIfAborted();
        return await this.carryOut(name, args, roots, signal);
      } catch (error) {
        if (name === 'launch' && cancel.aborted) await this.session.terminate();
        return this.failure(
          signal.aborted ? messageOf(signal.reason) : asProblem(error).describe(this.session.cwd),
          args,
        );
      }
    });
    this.queue = result;
    return result;
  }

  async dispose(): Promise<void> {
    this.earlierCalls.abort();
    await this.session.debug.dispose();
    await this.engines.dispose();
  }

  private async carryOut(
    name: ToolName,
    args: ToolArguments,
    roots: string[],
    signal: AbortSignal,
  ): Promise<CallToolResult> {
    const { session } = this;
    const { expression = '', evaluate = [], timeout = DEFAULT_TIMEOUT_SECONDS, maxChars = DEFAULT_MAX_CHARS } = args;
    const limits = { signal, timeoutMs: timeout * 1000 };
    if (name === 'evaluate') {
      if (expression.trim() === REST) return this.bounds.nextPage(session.standing, maxChars);
      const answer = await session.evaluate(expression, args.frame, limits);
      return this.deliver(answer, maxChars, answer.answers?.[0]?.error !== undefined);
    }
    if (name === 'terminate') {
      await session.terminate();
      return this.deliver(await session.report(), maxChars, false);
    }
    if (name === 'resume') session.resume(MOTIONS[args.motion ?? 'continue'], args.breakpoints);
    else
      session.launch(this.safety.admit(args.config ?? {}, roots), args.breakpoints ?? [], args.filters ?? ['uncaught']);
    const answer = await session.arrive(evaluate, limits);
    return this.deliver(answer, maxChars, answer.status === 2 && answer.errors !== undefined);
  }

  private deliver(given: ToolAnswer, maxChars: number, isError: boolean): CallToolResult {
    const refusals = this.safety.takeRefusals();
    const answer = { ...given, ...(refusals.length > 0 && { refusals }) };
    return {
      ...this.bounds.fit(answer, wordToolAnswer(answer, this.session.cwd), maxChars),
      ...(isError && { isError }),
    };
  }

  private failure(text: string, { maxChars = DEFAULT_MAX_CHARS }: ToolArguments): CallToolResult {
    this.safety.takeRefusals();
    return {
      ...this.bounds.fit({ ...this.session.standing, errors: [{ type: 'error', text }] }, text, maxChars),
      isError: true,
    };
  }
}

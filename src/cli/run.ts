import os from 'node:os';
import type { Engines } from '../launchers/engines';
import { messageOf } from '../problem';
import type { Output } from '../program/log';
import type { SessionApi } from '../session/api';
import { Session } from '../session/session';
import { holdAsFile } from '../xml';
import { BreakpointList } from './breakpoint-list';
import type { RunRequest } from './flags';
import type { RunParts, StopHandler } from './stop-handler';
import { StopReport } from './stop-report';
import { Terminal } from './terminal';

/** Runs one launch. At a stop, `run` reports it and goes on, and `debug` prompts. Resolves to the exit status. */
export async function run(command: 'run' | 'debug', request: RunRequest, engines: Engines): Promise<number> {
  const { config, warnings, expressions, readsInput } = request;
  if (readsInput) await holdAsFile(config.xml as string, process.stdin);
  const debug: SessionApi = new Session(engines, command === 'run' ? 'inherit' : 'ignore');
  const terminal = new Terminal(process.stderr);
  const warn = (message: string): void => terminal.print(`Warning: ${message}`);

  for (const warning of warnings) warn(warning);
  if (!config.debug && request.breakpoints.length > 0) warn('--break has no effect on a run without debugging.');
  else if (!config.debug && command === 'debug') warn('a run without debugging has no stops.');

  debug.on('progress', (progress) => terminal.showProgress(progress));
  debug.on('output', (output) => {
    // A log file has room for the lines that would fill a screen.
    if (output.details && !process.stderr.isTTY) terminal.print(output.details.join('\n'));
    else if (!output.bytes) terminal.print(output.text);
    else if (config.command)
      terminal.passOn(output.category === 'stdout' ? process.stdout : process.stderr, output.bytes);
    else writeResult(output);
  });
  const breakpoints = new BreakpointList(debug, config.cwd);
  for (const each of request.breakpoints) breakpoints.add(each);
  const parts = { request, debug, terminal, breakpoints };
  const handler: StopHandler = command === 'run' ? reporter(parts) : new (await import('./prompt.js')).Prompt(parts);
  const stopOnEntry = config.stopOnEntry || (command === 'debug' && request.breakpoints.length === 0);
  let hasStopped = false;

  try {
    const status = await new Promise<number>((resolve, reject) => {
      debug.on('exited', resolve);
      debug.on('stopped', (stop) => {
        hasStopped = true;
        handler.stopped(stop).catch(reject);
      });
      for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
        const end = (): void => {
          if (signal === 'SIGINT' && handler.interrupt?.()) process.once(signal, end);
          else resolve(128 + os.constants.signals[signal]);
        };
        process.once(signal, end);
      }
      debug.setExceptionFilters(['uncaught']);
      // `run` stays at no stop, so there is none to go back to.
      debug.launch({ ...config, stopOnEntry, reload: config.reload && command === 'debug' });
      debug.configurationDone();
    });
    if (config.debug && (config.command || (status <= 1 && debug.loadedSources().length > 0))) {
      for (const warning of breakpoints.warnings()) warn(warning);
    }
    if (expressions.length > 0 && request.breakpoints.length === 0 && !hasStopped && status === 0) {
      warn('--eval is printed at each stop, and there is no --break.');
    }
    return status;
  } finally {
    handler.close?.();
    terminal.endProgress();
    await debug.dispose();
  }
}

function reporter({ request, debug, terminal }: RunParts): StopHandler {
  const report = new StopReport(debug, request.expressions, request.config.cwd);
  return {
    async stopped(stop) {
      const text = await report
        .describe(stop)
        .catch((error: unknown) => `This stop cannot be shown: ${messageOf(error)}`);
      terminal.print(text);
      if (!report.hasMoved) debug.resume('continue');
    },
  };
}

function writeResult({ text, bytes }: Output): void {
  process.stdout.write(bytes ?? text);
  // Keeps the prompt off the result's last line, without adding a byte to a file or pipe.
  if (process.stdout.isTTY && !text.endsWith('\n')) process.stdout.write('\n');
}

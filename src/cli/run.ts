import os from 'node:os';
import type { Engines } from '../launchers/engines';
import type { SessionApi } from '../session/api';
import { Session } from '../session/session';
import { holdAsFile } from '../xml';
import { asksAboutWholeRun, StandingExpressions } from './answers';
import { BreakpointList } from './breakpoint-list';
import type { RunRequest } from './flags';
import { jsonPrinter, textPrinter } from './printers';
import type { StopHandler } from './stop-handler';
import { Terminal } from './terminal';

/** Runs one launch. At a stop, `run` reports it and goes on, and `debug` prompts. Resolves to the exit status. */
export async function run(command: 'run' | 'debug', request: RunRequest, engines: Engines): Promise<number> {
  const { config, warnings, expressions, readsInput } = request;
  if (readsInput) await holdAsFile(config.xml as string, process.stdin);
  const asksAtEnd =
    command === 'run' &&
    request.breakpoints.length === 0 &&
    expressions.length > 0 &&
    expressions.every(asksAboutWholeRun);
  const debug: SessionApi = new Session(engines, {
    input: command === 'run' ? 'inherit' : 'ignore',
    staysAfterEnd: asksAtEnd,
  });
  const terminal = new Terminal(process.stderr);
  const breakpoints = new BreakpointList(debug, config.cwd);
  const parts = { request, debug, terminal, breakpoints };
  const printer = request.printsJson ? jsonPrinter(parts) : textPrinter(parts);
  const { warn } = printer;
  for (const warning of warnings) warn(warning);
  if (!config.debug && request.breakpoints.length > 0) warn('--break has no effect on a run without debugging.');
  else if (!config.debug && command === 'debug') warn('a run without debugging has no stops.');

  debug.on('progress', (progress) => terminal.showProgress(progress));
  debug.on('output', printer.output);
  for (const each of request.breakpoints) breakpoints.add(each);
  let handler: StopHandler =
    command === 'run'
      ? { stopped: async (stop) => void ((await printer.stop(stop)) || debug.resume('continue')) }
      : new (await import('./prompt.js')).Prompt(parts);
  const stopOnEntry = config.stopOnEntry || (command === 'debug' && request.breakpoints.length === 0);
  let hasStopped = false;

  try {
    const status = await new Promise<number>((resolve, reject) => {
      debug.on('exited', resolve);
      debug.on('finished', (status) => {
        if (hasStopped) return resolve(status);
        handler = {
          async stopped() {
            printer.answers(await new StandingExpressions(debug, expressions, config.cwd).answer());
            resolve(status);
          },
        };
        // A stylesheet without an instruction ends again at once.
        debug.on('finished', resolve);
        debug.revisit();
      });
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

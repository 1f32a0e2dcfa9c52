import os from 'node:os';
import type { Engines } from '../launchers/engines';
import { displayPath, messageOf } from '../problem';
import type { Output } from '../program/log';
import type { BreakpointStatus, SessionApi } from '../session/api';
import { Session } from '../session/session';
import { holdAsFile } from '../xml';
import type { BreakFlag, RunRequest } from './flags';
import { StopReport } from './stop-report';
import { Terminal } from './terminal';

/** Runs one transformation, reporting each stop and going on. Resolves to the exit status. */
export async function run(
  { config, warnings, breakpoints, expressions, readsInput }: RunRequest,
  engines: Engines,
): Promise<number> {
  if (readsInput) await holdAsFile(config.xml as string, process.stdin);
  const debug: SessionApi = new Session(engines, 'inherit');
  const terminal = new Terminal(process.stderr);
  const report = new StopReport(debug, expressions, config.cwd);
  const warn = (message: string): void => terminal.print(`Warning: ${message}`);

  for (const warning of warnings) warn(warning);
  if (!config.debug && breakpoints.length > 0) warn('--break has no effect on a run without probes.');
  if (expressions.length > 0 && breakpoints.length === 0 && !config.stopOnEntry) {
    warn('--eval is printed at each stop, and there is no --break.');
  }

  debug.on('progress', (progress) => terminal.showProgress(progress));
  debug.on('output', (output) => {
    if (!output.bytes) terminal.print(output.text);
    else if (config.command)
      terminal.passOn(output.category === 'stdout' ? process.stdout : process.stderr, output.bytes);
    else writeResult(output);
  });
  const statuses = setBreakpoints(debug, breakpoints);

  try {
    const status = await new Promise<number>((resolve, reject) => {
      debug.on('exited', resolve);
      debug.on('stopped', (stop) => {
        report
          .describe(stop)
          .catch((error: unknown) => `This stop cannot be shown: ${messageOf(error)}`)
          .then((text) => {
            terminal.print(text);
            debug.resume('continue');
          })
          .catch(reject);
      });
      for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
        process.once(signal, () => resolve(128 + os.constants.signals[signal]));
      }
      debug.setExceptionFilters(['uncaught']);
      debug.launch(config);
      debug.configurationDone();
    });
    if (config.debug && (config.command || (status <= 1 && debug.loadedSources().length > 0))) {
      for (const { verified, file = '', line, message = '' } of statuses.values()) {
        if (!verified) warn(`the breakpoint at ${displayPath(file, config.cwd)}:${line} was not set. ${message}`);
      }
    }
    return status;
  } finally {
    terminal.endProgress();
    await debug.dispose();
  }
}

/** Sets the breakpoints. Returns their statuses by id, in a map that is kept up to date as the run goes on. */
function setBreakpoints(debug: SessionApi, breakpoints: BreakFlag[]): Map<number, BreakpointStatus> {
  const statuses = new Map<number, BreakpointStatus>();
  const note = (status: BreakpointStatus): void => void statuses.set(status.id, status);
  debug.on('breakpoint', note);
  for (const file of new Set(breakpoints.map((breakpoint) => breakpoint.file))) {
    const requests = breakpoints.filter((each) => each.file === file).map(({ line, column }) => ({ line, column }));
    debug.setBreakpoints(file, requests).forEach(note);
  }
  return statuses;
}

function writeResult({ text, bytes }: Output): void {
  process.stdout.write(bytes ?? text);
  // Keeps the prompt off the result's last line, without adding a byte to a file or pipe.
  if (process.stdout.isTTY && !text.endsWith('\n')) process.stdout.write('\n');
}

import readline from 'node:readline';
import type { Writable } from 'node:stream';
import { Problem } from '../../../problem';
import type { ProcessCommand } from '../../process';
import { runByLine, runProcess } from '../../process';
import type { DitaServices } from '../services';
import { isAtLeast } from '../toolkit';
import type { BuildSite } from './build-command';
import { buildCommand, pinTo } from './build-command';
import type { BuildRequest } from './request';
import type { Transcript } from './transcript';

/** Runs the toolkit's build into a transcript, and tells whether it has succeeded. */
export async function runToolkit(
  request: BuildRequest,
  site: BuildSite,
  transcript: Transcript,
  host: DitaServices,
): Promise<boolean> {
  const { toolkit, project, keptTemp } = request;
  // The recorder tells a project's second deliverable by a second build, which a further turn would look like.
  const canStay =
    site.recorder && !keptTemp && isAtLeast(toolkit, '3.7') && (!project || project.deliverable !== undefined);
  const resident = canStay ? host.resident : undefined;
  const command = (): ProcessCommand => {
    const own = buildCommand(request, site, resident !== undefined);
    return { ...own, env: host.watcher?.environment(own.env ?? {}) ?? own.env };
  };
  if (!resident) return runByLine(command(), host.signal, (line) => transcript.add(line));
  return resident.build(command, site.folder, transcript, host.signal);
}

interface ResidentJvm {
  lifetime: AbortController;
  ended: Promise<number>;
  input?: Writable;
  onLine?: (line: string) => void;
}

/**
 * The toolkit's JVM, kept for the next save. Each build is the toolkit's whole preprocessing, so its pages are the
 * toolkit's own. Only the start of Java, the loading of classes and their warming up are saved.
 */
export class ResidentToolkit {
  private jvm?: ResidentJvm;

  /** `loop` ends it. */
  constructor(loop: AbortSignal) {
    loop.addEventListener('abort', () => this.end());
  }

  end(): void {
    this.jvm?.lifetime.abort(new Problem('The toolkit was ended'));
    this.jvm = undefined;
  }

  async build(
    command: () => ProcessCommand,
    folder: string,
    transcript: Transcript,
    signal: AbortSignal,
  ): Promise<boolean> {
    signal.throwIfAborted();
    this.jvm?.input?.write(`${pinTo(folder)}\n`);
    const jvm = this.jvm ?? this.start(command());
    const end = (): void => void (this.jvm === jvm && this.end());
    signal.addEventListener('abort', end);
    const waits = new Promise<number>((resolve) => {
      jvm.onLine = (line) => {
        transcript.add(line);
        if (transcript.isWaiting) resolve(0);
      };
    });
    try {
      return (await Promise.race([waits, jvm.ended])) === 0;
    } finally {
      signal.removeEventListener('abort', end);
      jvm.onLine = undefined;
    }
  }

  private start(command: ProcessCommand): ResidentJvm {
    const lifetime = new AbortController();
    const jvm = { lifetime } as ResidentJvm;
    jvm.ended = runProcess(command, lifetime.signal, ({ stdin, stdout, stderr }) => {
      // A broken pipe means that the process is gone, which its status tells.
      jvm.input = stdin?.on('error', () => undefined);
      for (const input of [stdout, stderr])
        if (input) readline.createInterface({ input }).on('line', (line) => jvm.onLine?.(line));
    });
    const forget = (): void => {
      if (this.jvm === jvm) this.jvm = undefined;
    };
    jvm.ended.then(forget, forget);
    this.jvm = jvm;
    return jvm;
  }
}

import type { EventEmitter } from 'node:events';
import { listInWords } from '../questions/explain/words';
import { fileKey } from '../xml';
import type { SessionEvents } from './api';
import { Launch } from './launch';
import { SaveWatcher } from './save-watcher';
import type { SessionState } from './session-state';

/**
 * The attribute `reload`. When a file is saved at a stop, a new launch is prepared beside the stopped one. Only once that
 * has compiled does it take the other's place, and go back to the stop.
 */
export class Reloads {
  private attempt?: Launch;
  private readonly saved = new Set<string>();
  /** A stylesheet may read a file that it also writes, which must not reload it for ever. */
  private readonly written = new Set<string>();
  private readonly watcher = new SaveWatcher(
    () => this.check(),
    (message) => this.current.log.warn(message),
  );

  /** `loop` aborts when the user restarts or the launch ends. */
  constructor(
    private current: Launch,
    private readonly host: SessionState,
    events: EventEmitter<SessionEvents>,
    private readonly loop: AbortSignal,
    private readonly replace: (next: Launch) => void,
  ) {
    const stopped = (): void => {
      this.watcher.add(this.current.edits.files, true);
      // A front end is to hear of this stop before the run leaves it.
      setImmediate(() => this.check());
    };
    const wrote = ({ file }: { file: string }): void => void this.written.add(fileKey(file));
    events.on('stopped', stopped).on('wrote', wrote);
    loop.addEventListener('abort', () => {
      events.off('stopped', stopped).off('wrote', wrote);
      this.watcher.close();
      void this.attempt?.end();
    });
  }

  private check(): void {
    const { current, saved } = this;
    if (!current.stop || this.loop.aborted) return;
    const justSaved = this.watcher.takeSaved().filter((file) => !this.written.has(fileKey(file)));
    if (justSaved.length === 0) return;
    for (const file of [...saved, ...justSaved]) saved[current.edits.isSavedAnew(file) ? 'add' : 'delete'](file);
    void this.attempt?.end();
    this.attempt = undefined;
    if (saved.size > 0) this.begin();
  }

  private begin(): void {
    const { current, host } = this;
    const names = [...this.saved].map((file) => current.log.path(file));
    current.log.at('log', `Reloading, as ${listInWords(names)} ${names.length > 1 ? 'were' : 'was'} saved`);
    host.events.emit('reloading');
    // The stop is described while the new launch compiles.
    const early = { stop: current.stop, point: current.returnPoint() };
    const attempt: Launch = new Launch(current.config, host, this.loop, {
      takeOver: async () => {
        const point = await (current.stop === early.stop ? early.point : current.returnPoint());
        if (this.attempt !== attempt) return undefined;
        current.edits.check();
        const shown = point && current.places.outwardIn(point);
        [this.current, this.attempt] = [attempt, undefined];
        this.replace(attempt);
        return shown;
      },
      failed: (missingFiles) => {
        this.watcher.add([...attempt.edits.files, ...missingFiles], false);
        const text = 'Warning: Nothing is reloaded. The run stays at its stop, with the files as they were';
        current.log.write({ category: 'console', text, isWarning: true });
      },
    });
    this.attempt = attempt;
  }
}

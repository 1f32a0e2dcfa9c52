import type { Work } from './limits';
import type { Loadable } from './messages';
import { Thread } from './thread';

/** The threads that run transformations. Idle ones load ahead, so that a replay starts at once and on warm code. */
export class RunThreads {
  private idle: { thread: Thread; loaded?: Loadable }[] = [];
  private work: Work = 'run';
  private wanted?: Loadable;
  private isDisposed = false;

  constructor(private readonly seal?: string) {
    this.add(new Thread(this.work, this.seal));
  }

  /** Takes a thread for a run. `missing` is the stylesheet, unless the thread has loaded it already. */
  take(stylesheet: Loadable): { thread: Thread; missing?: Loadable } {
    this.idle = this.idle.filter(({ thread }) => thread.isAlive);
    const { thread, loaded } = this.idle.shift() ?? { thread: new Thread(this.work, this.seal) };
    if (this.wanted !== stylesheet) this.wanted = undefined;
    return { thread, missing: loaded === stylesheet ? undefined : stylesheet };
  }

  /** From now on, keeps a thread ready for this stylesheet. */
  prepare(stylesheet: Loadable): void {
    this.wanted = stylesheet;
    if (this.idle.length === 0) this.add(new Thread(this.work, this.seal));
    for (const entry of this.idle.filter(({ loaded }) => loaded !== stylesheet)) {
      entry.loaded = stylesheet;
      entry.thread.post({ kind: 'load', stylesheet });
    }
  }

  /** Gives all further runs a large stack. */
  deepen(): void {
    if (this.work === 'deep run') return;
    this.work = 'deep run';
    for (const { thread } of this.idle.splice(0)) void thread.terminate();
  }

  add(thread: Thread): void {
    const maxIdle = this.work === 'run' ? 2 : 1;
    if (this.isDisposed || this.idle.length >= maxIdle || thread.isWorn || thread.work !== this.work) {
      void thread.terminate();
      // A sealed thread does one task, so the next run would otherwise wait for a new one.
      if (this.seal && thread.isWorn && !this.isDisposed && this.idle.length === 0)
        this.add(new Thread(this.work, this.seal));
      return;
    }
    this.idle.push({ thread, loaded: this.wanted });
    thread.post({ kind: 'load', stylesheet: this.wanted });
  }

  async dispose(): Promise<void> {
    this.isDisposed = true;
    await Promise.all(this.idle.splice(0).map(({ thread }) => thread.terminate()));
  }
}

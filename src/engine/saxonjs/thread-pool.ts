import { Cache } from '../../cache/cache';
import { statOf } from '../../files';
import { whyNoCode } from '../../permissions';
import { RunThreads } from './run-threads';
import { Thread } from './thread';

/**
 * After compiling more characters than this, the compiler's thread holds hundreds of megabytes. It is then kept only
 * briefly, in case another compile follows.
 */
const LARGE_STYLESHEET = 150_000;
const KEEP_LARGE_MS = 5000;

/** The engine's idle threads. This file imports little, so that they can load SaxonJS while the debugger still loads. */
export class ThreadPool {
  private idleCompiler?: Thread;
  private readonly runsBySeal = new Map([[whyNoCode(), new RunThreads(whyNoCode())]]);

  runsWith(seal: string | undefined): RunThreads {
    const threads = this.runsBySeal.get(seal) ?? new RunThreads(seal);
    this.runsBySeal.set(seal, threads);
    return threads;
  }

  /** Has a thread get ready to compile. With a `file`, only if nothing has been compiled since that was saved. */
  prepareCompiler(file?: string): void {
    if (file && new Cache().hasWrittenSince('compiled', statOf(file)?.mtimeMs ?? 0)) return;
    if (!this.idleCompiler?.isAlive) this.idleCompiler = new Thread('compile', whyNoCode());
  }

  takeCompiler(seal: string | undefined): Thread {
    const { idleCompiler: idle } = this;
    const thread = idle?.isAlive && idle.seal === seal ? idle : new Thread('compile', seal);
    if (thread === idle || !idle?.isAlive) this.idleCompiler = undefined;
    return thread;
  }

  /** Takes back a thread that has compiled so many characters. */
  keepCompiler(thread: Thread, characters: number): void {
    if (this.idleCompiler || thread.isWorn) return void thread.terminate();
    this.idleCompiler = thread;
    const end = (): void => void (this.idleCompiler === thread && thread.terminate());
    if (characters > LARGE_STYLESHEET) setTimeout(end, KEEP_LARGE_MS).unref();
  }

  async dispose(): Promise<void> {
    await Promise.all([this.idleCompiler?.terminate(), ...[...this.runsBySeal.values()].map((each) => each.dispose())]);
  }
}

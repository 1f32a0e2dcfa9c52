import { Cache } from '../../cache/cache';
import { hashOf } from '../../cache/hash';
import { readsOnlyModules } from '../../cache/outside-world';
import { whyNoCode } from '../../permissions';
import { messageOf, Problem } from '../../problem';
import type { Rewrite } from '../../stylesheet/rewrite';
import type { Documents } from '../../xml/documents';
import {
  type CompileOptions,
  type Engine,
  EngineError,
  type Executable,
  type ModuleText,
  OWN_MODULES,
} from '../engine';
import type { Notation } from '../runtime/notation';
import { ARRAYS, COMPACT_ARRAYS } from '../runtime/notation';
import type { Loadable, Report } from './messages';
import { saxonJsRewrites } from './rewrites/rewrites';
import { version1Corrections } from './rewrites/version1';
import { SaxonJsRun } from './run';
import type { Thread } from './thread';
import type { ThreadPool } from './thread-pool';

/** A cache key ends in this where the stylesheet may show generated ids. */
const SHOWS_IDS = '-ids';

/** Matches a stylesheet that may show generated ids, directly or through code that is only known at run time. */
const MAY_SHOW_IDS = /generate-id|function-lookup|[<:]evaluate\s|transform\s*[(#]/;

export class SaxonJsEngine implements Engine {
  readonly description = `SaxonJS ${require('saxon-js/package.json').version}`;
  readonly compilesSlowly = true;
  readonly runsJavaScript = true;
  readonly corrections = version1Corrections;
  private readonly cache = new Cache();

  constructor(private readonly pool: ThreadPool) {}

  notation({ isLarge, isPass }: { isLarge: boolean; isPass?: boolean }): Notation {
    return isLarge || isPass ? COMPACT_ARRAYS : ARRAYS;
  }

  rewrites(documents: Documents): Rewrite[] {
    return saxonJsRewrites(documents);
  }

  async compile(modules: ModuleText[], options: CompileOptions): Promise<Executable> {
    if (options.pass?.checksAssertions && modules.some(({ text }) => /<([\w.-]+:)?assert\s/.test(text))) {
      throw new Problem("SaxonJS's compiler cannot be told to check assertions");
    }
    // A stranger's static expressions can alter what their compile gives, so the seal is part of the key.
    const isRepeatable = readsOnlyModules(modules.map(({ text }) => text));
    const showsIds = modules.some(({ uri, text }) => !uri.startsWith(OWN_MODULES) && MAY_SHOW_IDS.test(text));
    const texts = modules.flatMap(({ uri, text }) => [uri, text]);
    const key = isRepeatable ? hashOf(this.description + (options.resources.seal ?? ''), ...texts) : undefined;
    const cached = key && (await this.cache.read('compiled', key));
    const { sef, isCached } = cached ? { sef: cached, isCached: true } : await this.compileAnew(modules, key, options);
    const cacheKey = isCached ? key + (showsIds ? SHOWS_IDS : '') : undefined;
    return this.executable({ sef, showsIds }, cacheKey);
  }

  async recall(cacheKey: string): Promise<Executable | undefined> {
    const sef = await this.cache.read('compiled', cacheKey.replace(SHOWS_IDS, ''));
    return sef && this.executable({ sef, showsIds: cacheKey.endsWith(SHOWS_IDS) }, cacheKey);
  }

  prepareCompiler(): void {
    this.pool.prepareCompiler();
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private executable(stylesheet: Loadable, cacheKey: string | undefined): Executable {
    let threads = this.pool.runsWith(whyNoCode());
    return {
      cacheKey,
      code: stylesheet,
      prepareSpare: () => threads.prepare(stylesheet),
      start: (setup, steering, listener) => {
        threads = this.pool.runsWith(setup.resources.seal);
        return new SaxonJsRun(threads, stylesheet, setup, steering, listener);
      },
    };
  }

  private async compileAnew(
    modules: ModuleText[],
    key: string | undefined,
    options: CompileOptions,
  ): Promise<{ sef: Uint8Array; isCached: boolean }> {
    options.signal.throwIfAborted();
    options.onCompile();
    const { seal, isReplay } = options.resources;
    const thread = this.pool.takeCompiler(seal);
    let readsOtherFiles = false;
    const call: CompileOptions['resources']['call'] = (name, argument) => {
      readsOtherFiles = true;
      return options.resources.call(name, argument);
    };
    try {
      const { sef: text, bytecode } = await compileOn(thread, modules, { ...options.resources, call }, options.signal);
      const sef = Buffer.from(text as string);
      // A failure to write is ignored here, as that of the stylesheet warns of a cache that cannot be written.
      if (bytecode) await this.cache.write('bytecode', bytecode.key, bytecode.bytes).catch(() => undefined);
      // The compiler also reads files without a static expression, such as the parameter document of xsl:output.
      // Nothing of a recording stays on this machine.
      if (!key || readsOtherFiles || isReplay) return { sef, isCached: false };
      const warn = (error: unknown): void => options.warn(`Cannot cache the stylesheet: ${messageOf(error)}`);
      await this.cache.write('compiled', key, sef).catch(warn);
      return { sef, isCached: true };
    } finally {
      thread.release();
      const characters = modules.reduce((size, { text }) => size + text.length, 0);
      if (options.signal.aborted) void thread.terminate();
      else this.pool.keepCompiler(thread, characters);
    }
  }
}

type Compiled = Extract<Report, { kind: 'compiled' }>;

function compileOn(
  thread: Thread,
  modules: ModuleText[],
  resources: CompileOptions['resources'],
  signal: AbortSignal,
): Promise<Compiled> {
  let abort: () => void;
  return new Promise<Compiled>((resolve, reject) => {
    abort = () => reject(signal.reason);
    signal.addEventListener('abort', abort);
    thread.begin(
      { kind: 'compile', modules },
      {
        resources,
        died: (failure) => reject(new EngineError(failure)),
        report: (report) => {
          if (report.kind !== 'compiled') return;
          if (report.failure) reject(new EngineError(report.failure));
          else resolve(report);
        },
      },
    );
  }).finally(() => signal.removeEventListener('abort', abort));
}

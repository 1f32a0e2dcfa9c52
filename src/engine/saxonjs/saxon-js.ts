import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { Cache } from '../../cache/cache';
import { hashOf } from '../../cache/hash';

/** The documented parts of SaxonJS that we use. */
export interface SaxonJs {
  transform(options: Record<string, unknown>, execution: 'sync'): { principalResult?: string | null };
  serialize(value: unknown, options: Record<string, unknown>): string;
  XPath: { evaluate(xpath: string, context: unknown, options: Record<string, unknown>): unknown };
  XError: new (message: string, code: string) => Error;
}

export interface SaxonError extends Error {
  code?: unknown;
  xsltModule?: string;
  xsltLineNr?: string | number;
}

/** Loads SaxonJS as `require` would, but any number of times for one parse, which is itself cached. */
export class SaxonLoader {
  /** The bytecode as it was after the first load, while the cache lacks it. */
  private afterLoad?: Buffer;

  private constructor(
    readonly file: string,
    private readonly script: vm.Script,
    /** The key under which the cache lacks the bytecode, if it does. */
    private missingKey: string | undefined,
  ) {}

  static async open(): Promise<SaxonLoader> {
    const file = require.resolve('saxon-js');
    const source = fs.readFileSync(file);
    const key = hashOf('loaded or warm', process.version, process.arch, source);
    const cachedData = await new Cache().read('bytecode', key);
    const script = new vm.Script(Module.wrap(source.toString()), { filename: file, cachedData });
    return new SaxonLoader(file, script, !cachedData || script.cachedDataRejected ? key : undefined);
  }

  /**
   * What the cache lacks, once. V8 parses a function at its first call, so after a short compile it has most of them.
   * During a long one it drops those that load SaxonJS, which are the largest.
   */
  bytecodeToKeep(): { key: string; bytes: Uint8Array } | undefined {
    const { missingKey: key, afterLoad } = this;
    if (key === undefined || !afterLoad) return undefined;
    this.missingKey = undefined;
    const now = this.script.createCachedData();
    return { key, bytes: now.length > afterLoad.length ? now : afterLoad };
  }

  /**
   * Loads a copy of SaxonJS that has run nothing. A copy keeps counting documents, and generated ids show the count.
   */
  loadFresh(): SaxonJs {
    const module = { exports: {} };
    const args = [
      module.exports,
      withLateHttpClient(Module.createRequire(this.file)),
      module,
      this.file,
      path.dirname(this.file),
    ];
    this.script.runInThisContext().apply(module.exports, args);
    if (this.missingKey) this.afterLoad ??= this.script.createCachedData();
    return module.exports as SaxonJs;
  }
}

/** Loading SaxonJS's HTTP client takes as long as a small run, and a run has no use for it. So it is loaded at its first use. */
function withLateHttpClient(plain: NodeJS.Require): (name: string) => unknown {
  // A sealed thread has a stand-in for it already, and cannot load anything later.
  if (plain.cache[plain.resolve('axios')]) return plain;
  const late = new Proxy(() => undefined, {
    get: (_, name) => Reflect.get(plain('axios'), name),
    apply: (_, self, args) => Reflect.apply(plain('axios'), self, args),
  });
  return (name) => (name === 'axios' ? late : plain(name));
}

import { Inputs } from '../../inputs/inputs';
import { generatedId } from '../../problem';
import type { SourceMap } from '../../transformation/source-map';
import { fileKey } from '../../xml';
import type { StopRequests } from '../launcher';
import { SVRL, sourceLanguageOf } from '../source-language';
import { fileOf, type ModuleFiles, STYLESHEET_FILE } from './module-files';
import type { CompiledPackage, Offered } from './offered';

/** `never` holds for every run of that stylesheet that succeeds, until the user asks for other stops. */
export type Verdict = 'yes' | 'no' | 'never';

/** Decides whether anything can stop in a transformation. A wrong yes only costs the time of a copy. */
export class Interest {
  private readonly schemas = new Map<string, boolean>();
  private readonly keys = new WeakMap<CompiledPackage, Set<string>>();

  constructor(
    private readonly moduleFiles: ModuleFiles,
    private readonly sourceMap: SourceMap,
  ) {}

  async in(held: Offered, { breakpoints, filters, wantsPause }: StopRequests): Promise<Verdict> {
    if (wantsPause || filters.has('unmatched')) return 'yes';
    if (held.outcome === 'failed' && filters.has('uncaught')) return 'yes';
    if (held.hasMessages && filters.has('message')) return 'yes';
    const files = [...new Set(breakpoints.flatMap(({ file }) => file ?? []))];
    if (held.isOpaque) return breakpoints.length > 0 ? 'yes' : 'never';
    if (await this.loadsAny(held, files)) return 'yes';

    const checksSchemas = filters.has('assertion') || files.some((file) => this.isSchema(file));
    const names = breakpoints.flatMap(({ request: { name } }) => (name === undefined ? [] : longestWord(name)));
    const words = [
      ...names,
      ...(filters.has('message') && held.hasMessages === undefined ? ['message'] : []),
      ...(filters.has('caught') ? ['catch'] : []),
      ...(checksSchemas ? [SVRL] : []),
    ];
    for (const compiled of words.length > 0 ? held.packages : []) {
      if ((await held.textsOf(compiled)).some(({ text }) => words.some((word) => text.includes(word)))) return 'yes';
    }
    const sources = files.filter((file) => !STYLESHEET_FILE.test(file)).map((file) => fileKey(file));
    // One that still runs is offered every second, which is too often to go through its documents.
    if (held.isEarly) return sources.some((file) => this.hasSource(held, file)) ? 'yes' : 'no';
    if (sources.length === 0) return filters.has('message') && held.hasMessages === false ? 'no' : 'never';
    const read = (await held.documentsRead())?.flatMap((name) => this.filesNamedBy(name)) ?? sources;
    return read.some((file) => sources.includes(fileKey(file))) ? 'yes' : 'no';
  }

  /** Whether a stylesheet or one of its passes has any of these files as a module. */
  async loadsAny(held: Offered, files: string[]): Promise<boolean> {
    const keys = files.map((file) => fileKey(file));
    for (const compiled of files.length > 0 ? held.packages : []) {
      if (keys.some((key) => this.keysOf(compiled).has(key))) return true;
      if ((await this.moduleFiles.originalsOf(compiled, held, files)).some(Boolean)) return true;
    }
    // The name of a generated module comes from its text in the copy, so any module may turn out to have it.
    return files.some((file) => generatedId(file) !== undefined);
  }

  /** Whether the transformation's source is that file, or what preprocessing has made of it. */
  hasSource({ source, sourceStamp }: Offered, file: string): boolean {
    return [source, sourceStamp]
      .flatMap((name) => this.filesNamedBy(name))
      .some((each) => fileKey(each) === fileKey(file));
  }

  private isSchema(file: string): boolean {
    if (!this.schemas.has(file))
      this.schemas.set(file, !STYLESHEET_FILE.test(file) && sourceLanguageOf(file, new Inputs()) === 'Schematron');
    return this.schemas.get(file) as boolean;
  }

  private filesNamedBy(uriOrStamp: string | undefined): string[] {
    const file = uriOrStamp && (fileOf(uriOrStamp) ?? this.sourceMap.fileOf([uriOrStamp]));
    return file ? [file] : [];
  }

  private keysOf(compiled: CompiledPackage): Set<string> {
    const files = (): string[] => compiled.modules.flatMap(({ systemId }) => fileOf(systemId) ?? []);
    const keys = this.keys.get(compiled) ?? new Set(files().map((file) => fileKey(file)));
    this.keys.set(compiled, keys);
    return keys;
  }
}

/** A part of a function breakpoint's name or pattern that a module must hold for the breakpoint to bind. */
function longestWord(name: string): string {
  const wanted = name.replace(/^\s*(match|mode)\s*=|Q\{.*?\}|[\w.-]+:(?!:)|#\w+/g, ' ');
  return (wanted.match(/[\p{L}\d_.-]+/gu) ?? []).sort((a, b) => b.length - a.length)[0] ?? '';
}

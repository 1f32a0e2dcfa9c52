import type { EventEmitter } from 'node:events';
import path from 'node:path';
import { isFile } from '../files';
import type { LaunchConfig } from '../launch/config';
import type { Place } from '../problem';
import { displayPath, generatedId, Problem } from '../problem';
import type { Log } from '../program/log';
import type { Places } from '../program/places';
import { Bindings } from '../transformation/breakpoints/bindings';
import type { Breakpoint, Target } from '../transformation/breakpoints/breakpoint';
import type { TransformationDraft } from '../transformation/transformation';
import { fileKey, uriToFile } from '../xml';
import type { SessionEvents } from './api';
import type { Breakpoints } from './breakpoints';

export const NOT_LOADED: Target = { reason: 'The stylesheet is not loaded yet' };

interface TargetsOptions {
  config: LaunchConfig;
  breakpoints: Breakpoints;
  events: Pick<EventEmitter<SessionEvents>, 'emit'>;
  log: Log;
  places: Places;
  /** Once this aborts, the session's breakpoints belong to the next launch. */
  signal: AbortSignal;
  onBound(): void;
}

/** Where the breakpoints stop in a launch. One that any of its transformations has bound counts as bound. */
export class Targets {
  /** The breakpoints as bound in the latest transformation. It is set once that has loaded a program. */
  bindings?: Bindings;
  /** The files of the modules of all programs loaded so far. */
  files: string[] = [];
  /** The text of each module that a run has generated, by its name in `files`. */
  readonly generated = new Map<string, string>();
  private explainUnloaded?: (breakpoint: Breakpoint) => string;
  /** By breakpoint id, what an earlier transformation made of one in its own files. */
  private readonly earlier = new Map<number, Target>();
  /** Each breakpoint in the lines that the run has read. That is settled when it is set, as its file may change again. */
  private readonly translated = new WeakMap<Breakpoint, Breakpoint | { reason: string }>();

  constructor(private readonly host: TargetsOptions) {}

  /** The session's breakpoints in the lines that the run has read. */
  get asRead(): Breakpoint[] {
    return this.host.breakpoints.all.map((breakpoint) => this.translate(breakpoint)).filter((each) => 'id' in each);
  }

  /** The modules, by the names that the user sees. */
  get shownFiles(): string[] {
    return this.files.map((file) => this.host.places.shownFile(file));
  }

  of(given: Breakpoint): Target {
    if (!this.host.config.debug && this.bindings) return { reason: 'This launch runs without debugging' };
    const breakpoint = this.translate(given);
    if ('reason' in breakpoint) return breakpoint;
    const unloaded = (): Target | undefined => this.explainUnloaded && { reason: this.explainUnloaded(breakpoint) };
    const target = this.known(breakpoint) ?? unloaded() ?? this.bindings?.targetOf(breakpoint) ?? NOT_LOADED;
    if ('reason' in target) return target;
    const place = this.host.places.outward(target.place);
    const isRemoved =
      given.file !== undefined && generatedId(place.file) && place.file !== given.file && isFile(given.file);
    return { ...target, place: isRemoved ? { ...place, line: given.request.line ?? place.line } : place };
  }

  /** Where breakpoints can stand between two lines of today's text. */
  locations(file: string, line: number, endLine: number): Place[] {
    const { places } = this.host;
    const start = places.inward({ file, line, column: 0 });
    const all = this.bindings?.locations('file' in start ? start.file : file, 1, Number.POSITIVE_INFINITY) ?? [];
    const isKept = (at: Place): boolean => !generatedId(at.file) || at.file === file;
    return all.map(places.outward).filter((at) => isKept(at) && line <= at.line && at.line <= endLine);
  }

  /** Reads `FILE:LINE[:COLUMN]`. A file that the run has read can go by the end of its path. Throws a `Problem`. */
  readPlace(text: string, documents: string[]): Place {
    const { config, places } = this.host;
    const [, name = '', line, column = 0] = /^(.*?):(\d+)(?::(\d+))?$/s.exec(text) ?? [];
    const given = generatedId(name)
      ? name
      : name.startsWith('file:')
        ? uriToFile(name)
        : path.resolve(config.cwd, name);
    const ending = path.sep + path.normalize(name).replace(/^(\.\.[\\/])+/, '');
    const namesakes = isFile(given)
      ? []
      : [...new Set([...this.files, ...documents])].filter((file) => file.endsWith(ending));
    if (namesakes.length > 1)
      throw new Problem(`${name} can be ${namesakes.map((file) => displayPath(file, config.cwd)).join(' or ')}`);
    const place = places.inward({
      file: namesakes[0] ? places.shownFile(namesakes[0]) : given,
      line: Number(line),
      column: Number(column),
    });
    if ('reason' in place) throw new Problem(place.reason);
    return place;
  }

  /** Settles the lines of breakpoints anew, in one file or in all. */
  retranslate(file?: string): void {
    for (const breakpoint of this.host.breakpoints.all) {
      if (file === undefined || fileKey(breakpoint.file ?? '') === fileKey(file)) this.translated.delete(breakpoint);
    }
  }

  /** For a launcher with several transformations, which says why none of them has loaded a breakpoint's file. */
  explainUnloadedBy(explain: ((breakpoint: Breakpoint) => string) | undefined): void {
    this.explainUnloaded = explain;
    if (explain && !this.host.signal.aborted) this.rebind();
  }

  /** Binds the breakpoints anew whenever the transformation loads a program or a document. */
  watch(transformation: TransformationDraft): void {
    const { breakpoints, config, events, log, signal } = this.host;
    const bindings = new Bindings(transformation);
    const { authorship } = transformation.programs;
    this.host.places.authorship = authorship;
    transformation.programs.onLoaded = ({ outline, table }) => {
      if (signal.aborted) return;
      this.host.places.noteSharedLines(table);
      for (const { file, generatedText } of outline.modules) if (generatedText) this.generated.set(file, generatedText);
      const files = [...new Set(outline.modules.map(({ file }) => file))];
      this.files = [...new Set([...authorship.sources, ...this.files, ...files])];
      this.bindings = bindings;
      this.rebind();
      events.emit('loaded', this.shownFiles);
      for (const file of config.debug && log.shows('trace') ? files : []) {
        const lines = new Set(bindings.locations(file, 1, Number.POSITIVE_INFINITY).map(({ line }) => line));
        log.at('trace', `Instrumented lines of ${log.path(file)}: ${[...lines].join(', ')}`);
      }
    };
    for (const program of transformation.programs.all) transformation.programs.onLoaded(program);
    transformation.documents.onLoaded = () => {
      if (!signal.aborted && breakpoints.all.some(({ file }) => file && !bindings.isModule(file))) this.rebind();
    };
  }

  bind(): void {
    if (this.host.config.debug) this.bindings?.bind(this.asRead);
    this.host.onBound();
  }

  /** Binds once more after a run, so that a breakpoint that was waiting for a pass says that it was never loaded. */
  bindFinally(): void {
    (this.bindings as Bindings).isFinal = true;
    this.rebind();
  }

  /** Keeps what the latest transformation has made of the breakpoints, as it has ended. */
  remember(): void {
    for (const breakpoint of this.asRead) {
      const known = this.known(breakpoint);
      if (known) this.earlier.set(breakpoint.id, known);
    }
  }

  private translate(breakpoint: Breakpoint): Breakpoint | { reason: string } {
    const { file, request } = breakpoint;
    if (file === undefined || request.line === undefined) return breakpoint;
    if (!this.translated.has(breakpoint)) {
      const at = this.host.places.inward({ file, line: request.line, column: request.column ?? 0 });
      const asRead = ({ file, line, column }: Place): Breakpoint => ({
        ...breakpoint,
        file,
        request: { ...request, line, column: column || undefined },
      });
      this.translated.set(breakpoint, 'reason' in at ? at : asRead(at));
    }
    return this.translated.get(breakpoint) as Breakpoint;
  }

  rebind(): void {
    this.bind();
    for (const status of this.host.breakpoints.tellChanges()) this.host.events.emit('breakpoint', status);
  }

  private known(breakpoint: Breakpoint): Target | undefined {
    const { id, file } = breakpoint;
    const latest = this.bindings?.targetOf(breakpoint);
    const earlier = this.earlier.get(id);
    const bound = [latest, earlier].find((target) => target && 'probes' in target);
    return bound ?? (file !== undefined && this.bindings?.isModule(file) ? latest : earlier);
  }
}

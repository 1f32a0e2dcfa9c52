import type { EventEmitter } from 'node:events';
import type { LaunchConfig } from '../launch/config';
import type { Place } from '../problem';
import type { Log } from '../program/log';
import type { Outline } from '../program/outline';
import { Bindings } from '../transformation/breakpoints/bindings';
import type { Breakpoint, Target } from '../transformation/breakpoints/breakpoint';
import type { Transformation } from '../transformation/transformation';
import { fileKey } from '../xml';
import type { SessionEvents } from './api';
import type { Breakpoints } from './breakpoints';
import type { Edits } from './edits';

export const NOT_LOADED: Target = { reason: 'The stylesheet is not loaded yet' };

const NEW_LINE: Target = { reason: 'This line is newer than the run. Restart to stop here' };

interface TargetsOptions {
  config: LaunchConfig;
  breakpoints: Breakpoints;
  events: Pick<EventEmitter<SessionEvents>, 'emit'>;
  log: Log;
  edits: Edits;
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
  private readonly translated = new WeakMap<Breakpoint, Breakpoint | undefined>();
  private readonly followed = new WeakSet<Outline>();

  constructor(private readonly host: TargetsOptions) {}

  /** The session's breakpoints in the lines that the run has read. */
  get asRead(): Breakpoint[] {
    return this.host.breakpoints.all.flatMap((breakpoint) => this.translate(breakpoint) ?? []);
  }

  of(given: Breakpoint): Target {
    if (!this.host.config.debug && this.bindings) return { reason: 'This launch runs without debugging' };
    const breakpoint = this.translate(given);
    if (!breakpoint) return NEW_LINE;
    const unloaded = (): Target | undefined => this.explainUnloaded && { reason: this.explainUnloaded(breakpoint) };
    const target = this.known(breakpoint) ?? unloaded() ?? this.bindings?.targetOf(breakpoint) ?? NOT_LOADED;
    if ('reason' in target) return target;
    const place = this.host.edits.moved(target.place) ?? {
      ...target.place,
      line: given.request.line ?? target.place.line,
    };
    return { ...target, place };
  }

  /** Where breakpoints can stand between two lines of today's text. */
  locations(file: string, line: number, endLine: number): Place[] {
    const all = this.bindings?.locations(file, 1, Number.POSITIVE_INFINITY) ?? [];
    return all
      .flatMap((place) => this.host.edits.moved(place) ?? [])
      .filter((at) => line <= at.line && at.line <= endLine);
  }

  /** For a launcher with several transformations, which says why none of them has loaded a breakpoint's file. */
  explainUnloadedBy(explain: ((breakpoint: Breakpoint) => string) | undefined): void {
    this.explainUnloaded = explain;
    if (explain && !this.host.signal.aborted) this.rebind();
  }

  /** Binds the breakpoints anew whenever the transformation loads a program or a document. */
  watch(transformation: Pick<Transformation, 'programs' | 'documents' | 'sourceMap'>): void {
    const { breakpoints, config, events, log, signal } = this.host;
    const bindings = new Bindings(transformation);
    transformation.programs.onLoaded = ({ outline }) => {
      if (signal.aborted) return;
      for (const { file, generatedText } of outline.modules) if (generatedText) this.generated.set(file, generatedText);
      const files = [...new Set(outline.modules.map(({ file }) => file))];
      this.files = [...new Set([...this.files, ...files])];
      if (config.debug) this.followEdits(outline, files, transformation.programs.all.length === 1);
      events.emit('loaded', this.files);
      this.bindings = bindings;
      this.rebind();
      for (const file of config.debug && log.shows('trace') ? files : []) {
        const lines = new Set(bindings.locations(file, 1, Number.POSITIVE_INFINITY).map(({ line }) => line));
        log.at('trace', `Instrumented lines of ${log.path(file)}: ${[...lines].join(', ')}`);
      }
    };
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

  /** A build can run one compiled stylesheet many times, and can also write a new one under the same name. */
  private followEdits(outline: Outline, files: string[], isMain: boolean): void {
    const { edits, breakpoints } = this.host;
    const renewed = isMain && !this.followed.has(outline) ? edits.forgetChanged(files) : [];
    for (const breakpoint of renewed.length > 0 ? breakpoints.all : []) {
      if (breakpoint.file && renewed.includes(fileKey(breakpoint.file))) this.translated.delete(breakpoint);
    }
    this.followed.add(outline);
    edits.watch(files);
  }

  private translate(breakpoint: Breakpoint): Breakpoint | undefined {
    const { file, request } = breakpoint;
    if (file === undefined || request.line === undefined) return breakpoint;
    if (!this.translated.has(breakpoint)) {
      const asRead = this.host.edits.asRead(file, { ...request, line: request.line });
      this.translated.set(breakpoint, asRead && { ...breakpoint, request: asRead });
    }
    return this.translated.get(breakpoint);
  }

  private rebind(): void {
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

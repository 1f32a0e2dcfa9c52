import type { Place } from '../../problem';
import type { LoadedProgram } from '../../program/programs';
import { fileKey } from '../../xml';
import type { TransformationDraft } from '../transformation';
import { Binder } from './binder';
import type { BoundTarget, Breakpoint, Target } from './breakpoint';
import { parseHitCondition } from './hit-condition';
import { SourceBinder } from './source-binder';

export interface BoundBreakpoint extends Breakpoint {
  target: BoundTarget;
}

/** The user's breakpoints in one transformation. Each program binds those in its modules when it is loaded. */
export class Bindings {
  /** Goes up at each `bind`, so that whatever was derived from earlier bindings is known to be stale. */
  revision = 0;
  all: BoundBreakpoint[] = [];
  /** Set when the run has ended, so that no breakpoint waits for a pass any more. */
  isFinal = false;
  private readonly binders = new Map<LoadedProgram, Binder>();
  private readonly sources: SourceBinder;
  private targets = new Map<Breakpoint, Target>();
  private byProbe = new Map<number, BoundBreakpoint[]>();

  constructor(private readonly transformation: TransformationDraft) {
    this.sources = new SourceBinder(transformation.programs, transformation.documents, transformation.sourceMap);
  }

  get probes(): number[] {
    return [...this.byProbe.keys()];
  }

  at(probe: number): BoundBreakpoint[] {
    return this.byProbe.get(probe) ?? [];
  }

  /** Replaces all breakpoints, and binds them to what has been loaded so far. */
  bind(breakpoints: Breakpoint[]): void {
    this.revision++;
    this.targets = new Map(breakpoints.map((breakpoint) => [breakpoint, this.find(breakpoint)]));
    this.all = [...this.targets].flatMap(([breakpoint, target]) =>
      'probes' in target ? { ...breakpoint, target } : [],
    );
    this.byProbe = new Map();
    for (const breakpoint of this.all) {
      for (const probe of breakpoint.target.probes) this.byProbe.set(probe, [...this.at(probe), breakpoint]);
    }
  }

  targetOf(breakpoint: Breakpoint): Target {
    return this.targets.get(breakpoint) ?? this.find(breakpoint);
  }

  isModule(file: string): boolean {
    const { sources } = this.transformation.programs.authorship;
    return (
      this.allBinders().some((binder) => binder.isModule(file)) ||
      sources.some((each) => fileKey(each) === fileKey(file))
    );
  }

  /** Where breakpoints can stand between two lines of a module. */
  locations(file: string, line: number, endLine: number): Place[] {
    const places = this.allBinders().flatMap((binder) => binder.locations(file, line, endLine));
    return [...new Map(places.map((place) => [`${place.line}:${place.column}`, place])).values()];
  }

  private find({ file, request: { line = 0, column, name = '', hitCondition } }: Breakpoint): Target {
    if (!parseHitCondition(hitCondition)) return { reason: `"${hitCondition}" is no hit count. Write 3, >=3 or %2.` };
    const targets = this.allBinders().flatMap(
      (binder) => (file === undefined ? binder.named(name) : binder.line(file, line, column)) ?? [],
    );
    const authored =
      file === undefined ? this.byId(name) : targets.length === 0 && this.inAuthorsFile(file, line, column);
    if (authored) return authored;
    const bound = targets.filter((target) => 'probes' in target);
    // A line that `use-when` leaves out of one program must not move the breakpoint on to the next line there.
    const nearest = Math.min(...bound.map(({ place }) => place.line));
    const kept = bound.filter(({ place }) => file === undefined || place.line === nearest);
    if (kept[0]) return { place: kept[0].place, probes: kept.flatMap(({ probes }) => probes) };
    if (file === undefined) {
      const { reason } = targets[0] as { reason: string };
      return { reason: this.mayLoadMore ? `${reason} so far. It is waiting for fn:transform to load one` : reason };
    }
    return targets[0] ?? this.inDocument(file, line, column) ?? { reason: this.whyUnloaded(file) };
  }

  private inDocument(file: string, line: number, column?: number): Target | undefined {
    const { original, programs } = this.transformation;
    // A breakpoint in a schema is meant for the check of a document, and not for a build's compile of the schema.
    if (original && programs.authorship.isCompiledToXslt(file))
      return { reason: 'Waiting for the build to check a document against this file' };
    return this.sources.line(file, line, column);
  }

  private inAuthorsFile(file: string, line: number, column?: number): Target | undefined {
    const { programs } = this.transformation;
    const found = programs.authorship.startsAt(file, line, column);
    if (!found || 'reason' in found) return found;
    return { place: found.place, probes: programs.selectAuthored((each) => found.starts.includes(each)) };
  }

  private byId(name: string): Target | undefined {
    const { programs } = this.transformation;
    const probes = programs.selectAuthored(({ role, id }) => role === 'start' && id === name.trim());
    return probes[0] === undefined ? undefined : { probes, place: programs.probe(probes[0]).place };
  }

  private whyUnloaded(file: string): string {
    const { sourceMap, programs } = this.transformation;
    const explained = sourceMap.explainUnloaded?.(file);
    if (explained) return explained;
    if (this.mayLoadMore) return 'Waiting for the run to load this file, which it can do through fn:transform';
    if (!/\.xslt?$/i.test(file)) return 'The run has not read this file';
    return programs.main.table.startsPasses ? 'The run never loaded this file' : 'The stylesheet never loads this file';
  }

  private get mayLoadMore(): boolean {
    return !this.isFinal && this.transformation.programs.main.table.startsPasses === true;
  }

  private allBinders(): Binder[] {
    for (const program of this.transformation.programs.all) {
      if (!this.binders.has(program)) this.binders.set(program, new Binder(program));
    }
    return [...this.binders.values()];
  }
}

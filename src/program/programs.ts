import type { Failure } from '../engine/engine';
import type { Declaration, Probe, ProbeTable } from '../instrument/probe-table';
import type { Place } from '../problem';
import type { Authorship } from './authorship';
import type { Authored } from './code-map';
import type { Compiler } from './compiler';
import { placesOf } from './failure-place';
import type { Program } from './program';

/** A program that has been added to a transformation, and so has numbers for its probes. */
export interface LoadedProgram extends Program {
  /** The number that a run gives to the first probe of the table. The others follow it. */
  firstProbe: number;
  compiler: Compiler;
}

/** A probe of a run, found in the table of its program. */
export interface FoundProbe extends Probe {
  program: LoadedProgram;
  /** The probe's index in its program's table. */
  id: number;
  in: Declaration;
}

/** The programs of one transformation, the main one first. It numbers all their probes in one sequence. */
export class Programs {
  readonly all: LoadedProgram[] = [];
  onLoaded: (program: LoadedProgram) => void = () => undefined;
  private readonly found: FoundProbe[] = [];
  private selections = new WeakMap<object, number[]>();
  private probeCount = 0;

  /** `readablePattern` shortens a pattern for display. */
  constructor(
    readonly readablePattern: (pattern: string) => string,
    readonly authorship: Authorship,
  ) {}

  get main(): LoadedProgram {
    return this.all[0] as LoadedProgram;
  }

  add(program: Program, compiler: Compiler): LoadedProgram {
    for (const { rule } of program.table.declarations) {
      if (rule) rule.label = this.readablePattern(rule.match.trim().replace(/\s{2,}/g, ' '));
    }
    this.authorship.note(program);
    const loaded = { ...program, compiler, firstProbe: this.probeCount };
    // A program without probes takes a number all the same, so that `firstProbe` tells it from the next.
    this.probeCount += Math.max(program.table.probes.length, 1);
    this.all.push(loaded);
    this.selections = new WeakMap();
    this.onLoaded(loaded);
    return loaded;
  }

  programOf(probe: number): LoadedProgram {
    return this.all.findLast(({ firstProbe }) => firstProbe <= probe) as LoadedProgram;
  }

  probe(number: number): FoundProbe {
    const known = this.found[number];
    if (known) return known;
    const program = this.programOf(number);
    const id = number - program.firstProbe;
    const probe = program.table.probes[id] as Probe;
    this.found[number] = { ...probe, program, id, in: program.table.declarations[probe.declaration] as Declaration };
    return this.found[number];
  }

  /** The numbers of the probes that `choose` picks from each table. The list is the same one until a program is added. */
  select(choose: (table: ProbeTable) => number[]): number[] {
    const selected =
      this.selections.get(choose) ??
      this.all.flatMap(({ table, firstProbe }) => choose(table).map((id) => firstProbe + id));
    this.selections.set(choose, selected);
    return selected;
  }

  /** The numbers of the probes that stand for something that an author wrote, of which `test` holds. */
  selectAuthored(test: (authored: Authored) => boolean): number[] {
    if (this.authorship.isEmpty) return [];
    return this.select(({ probes }) =>
      probes.flatMap(({ kind, place }, id) => {
        const authored = kind !== 'site' && kind !== 'expression' && this.authorship.of(place);
        return authored && test(authored) ? id : [];
      }),
    );
  }

  /** The start tags that a failure's module and line can mean, at most one in a file. */
  placesOf(failure: Failure): Place[] {
    const places = this.all.flatMap(({ outline }) => placesOf(outline, failure));
    return places.filter((place, index) => places.findIndex(({ file }) => file === place.file) === index);
  }
}

import type { Declaration, Probe, ProbeTable } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import type { LoadedProgram } from '../../program/programs';
import { type ElementPlace, fileKey } from '../../xml';
import { expandName, localNameOf } from '../../xpath/names';
import type { BoundTarget, Target } from './breakpoint';

/** A start tag, with the probe that a breakpoint on it means. */
interface Tag {
  place: ElementPlace;
  probe: number;
}

/** Finds the probes for breakpoints in one program. */
export class Binder {
  private readonly tagsByFile = new Map<string, Tag[]>();
  private readonly table: ProbeTable;

  constructor(private readonly program: LoadedProgram) {
    const { table, outline } = program;
    const files = outline.modules.map(({ file }) => file);
    this.table = table;
    const byPath = new Map(files.map((file): [string, Tag[]] => [file, []]));
    table.probes.forEach(({ kind, place, parts }, probe) => {
      if (kind === 'site') return;
      for (const each of [place, ...parts]) {
        if (!byPath.has(each.file)) byPath.set(each.file, []);
        byPath.get(each.file)?.push({ place: each, probe });
      }
    });
    for (const [file, tags] of byPath) {
      const all = [...(this.tagsByFile.get(fileKey(file)) ?? []), ...tags];
      this.tagsByFile.set(
        fileKey(file),
        all.sort((a, b) => a.place.line - b.place.line || a.place.column - b.place.column),
      );
    }
  }

  isModule(file: string): boolean {
    return this.tagsByFile.has(fileKey(file));
  }

  /** Binds a line breakpoint. Returns undefined if the file is not a module of this program. */
  line(file: string, line: number, column?: number): Target | undefined {
    const all = this.tagsByFile.get(fileKey(file));
    if (!all) return undefined;
    const tags = all.filter(({ probe }) => this.probe(probe).kind !== 'expression');
    const onLine = tags.filter(({ place }) => place.line <= line && line <= place.endLine);
    const tag =
      onLine.findLast(({ place }) => column !== undefined && (place.line < line || place.column <= column)) ??
      onLine[0] ??
      tags.find(({ place, probe }) => place.line > line && this.declarationOf(probe).place.line <= line);
    if (!tag) return { reason: 'No instruction runs on this line, or after it in the same declaration' };
    const parts = this.partsAt(all, tag, line, column);
    if (parts[0] !== undefined) return this.target(parts, parts[0]);
    // A file that is read twice, as an entity or under two names, has the same tag in several declarations.
    const twins = tags.filter(({ place }) => place.line === tag.place.line && place.column === tag.place.column);
    const probes = [...new Map(twins.reverse().map(({ probe }) => [this.declarationOf(probe), probe])).values()];
    return this.target(probes, tag.probe);
  }

  locations(file: string, line: number, endLine: number): Place[] {
    const own = (this.tagsByFile.get(fileKey(file)) ?? []).filter(
      ({ place, probe }) => place === this.probe(probe).place,
    );
    return own.map(({ place }) => place).filter((place) => line <= place.line && place.line <= endLine);
  }

  /** Binds a function breakpoint, given as a template or function name, `match=PATTERN` or `mode=NAME`. */
  named(request: string): Target {
    const [, attribute, , value = request.trim()] = /^\s*(match|mode)\s*=\s*(["']?)(.*)\2\s*$/s.exec(request) ?? [];
    const matches = (declaration: Declaration): boolean => {
      const { namespaces = {} } = this.table.contexts[declaration.context] ?? {};
      const { kind, rule, name, arity } = declaration;
      const isNamed = (wanted: string, actual: string): boolean =>
        expandName(wanted, namespaces) === actual || wanted === localNameOf(actual);
      if (attribute === 'match')
        return !!rule && [rule.match, rule.label ?? ''].map(squeezed).includes(squeezed(value));
      if (attribute === 'mode')
        return !!rule?.modes.some((mode) => isNamed(value.replace('#default', '#unnamed'), mode));
      const [wanted = '', wantedArity = arity] = value.replace(/\(\)$/, '').split(/#(?=\d+$)/);
      return (
        (kind === 'template' || kind === 'function') &&
        !!name &&
        isNamed(wanted, name) &&
        String(wantedArity) === String(arity)
      );
    };
    const probes = this.table.declarations.filter(matches).flatMap(({ entry }) => entry ?? []);
    const winner = probes.at(-1);
    if (winner !== undefined) return this.target(probes, winner);
    return {
      reason: attribute ? `No template has ${attribute}="${value}"` : `No template or function is named ${value}`,
    };
  }

  /**
   * The parts of expressions that a breakpoint means: the one at its column, or else the first on its line, unless the
   * expression starts there. With the first branch of an `if` goes the second, if that is on the line too.
   */
  private partsAt(all: Tag[], instruction: Tag, line: number, column: number | undefined): number[] {
    const parts = all.flatMap(({ place, probe }) =>
      place.line === line && this.probe(probe).kind === 'expression' ? probe : [],
    );
    const isAfterTag = ({ column: start }: Place): boolean =>
      instruction.place.line < line || instruction.place.column < start;
    const atColumn = parts.findLast(
      (id) => this.probe(id).place.column <= (column ?? 0) && isAfterTag(this.probe(id).place),
    );
    if (atColumn !== undefined) return [atColumn];
    const [first] = parts;
    if (first === undefined || this.wholeAround(first).place.line === line) return [];
    const { isBranch, parent } = this.probe(first);
    return isBranch ? parts.filter((id) => this.probe(id).isBranch && this.probe(id).parent === parent) : [first];
  }

  private wholeAround(part: number): Probe {
    const { parent, kind } = this.probe(part);
    if (parent !== undefined) return this.wholeAround(parent);
    // An inline function's body has no parent, but follows the earlier parts of its expression.
    return kind === 'site' ? this.probe(part) : this.wholeAround(part - 1);
  }

  private target(ids: number[], shown: number): BoundTarget {
    return { probes: ids.map((id) => this.program.firstProbe + id), place: this.probe(shown).place };
  }

  private probe(id: number): Probe {
    return this.table.probes[id] as Probe;
  }

  private declarationOf(probe: number): Declaration {
    return this.table.declarations[this.probe(probe).declaration] as Declaration;
  }
}

function squeezed(pattern: string): string {
  return pattern.replace(/\s+/g, '');
}

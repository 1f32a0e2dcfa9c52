import { isInside } from '../files';
import type { Place } from '../problem';
import { fileKey } from '../xml';
import type { StaticContext } from '../xpath/static-context';
import type { Authored, CodeMap, CodeRecognizer } from './code-map';
import type { ModuleOutline } from './outline';
import type { Program } from './program';

export interface AuthorshipOptions {
  maps: CodeMap[];
  recognizer: CodeRecognizer;
  /** Whether the user has asked to see a generated module. */
  isAskedFor(file: string): boolean;
}

/** The link from generated stylesheets to the files that people wrote. Generated code is hidden unless it is asked for. */
export class Authorship {
  private readonly maps: Map<string, CodeMap>;
  /** The modules that came to us generated. They are mapped when that is first needed. */
  private readonly recognized = new Map<string, ModuleOutline>();
  private readonly kinds = new Map<string, boolean>();
  private readonly offered = new Map<string, boolean>();

  constructor(private readonly options: AuthorshipOptions) {
    this.maps = new Map(options.maps.map((map) => [map.file, map]));
  }

  get isEmpty(): boolean {
    return this.maps.size === 0 && this.recognized.size === 0;
  }

  get sources(): string[] {
    return [...new Set([...this.maps.values()].flatMap(({ sources }) => sources))];
  }

  /** Takes note of a program before it runs. */
  note(program: Program): void {
    for (const module of this.options.maps.length > 0 ? [] : this.options.recognizer.generatedIn(program))
      this.recognized.set(module.file, module);
    const { probes, contexts } = program.table;
    for (const { file, namespaces } of this.options.maps.filter((map) => map.namespaces)) {
      for (const id of new Set(probes.flatMap(({ place, context }) => (place.file === file ? context : [])))) {
        const context = contexts[id] as StaticContext;
        contexts[id] = { ...context, namespaces: { ...namespaces, ...context.namespaces } };
      }
    }
  }

  /** What a start tag stands for, whether it is hidden or not. */
  of({ file, line, column }: Place): Authored | undefined {
    const map = this.mapOf(file);
    return map?.authored[map.tags[`${line}:${column}`] ?? -1];
  }

  /** Whether a file is generated code, or its library, that the user is not to see. */
  isHidden(file: string): boolean {
    if (this.isEmpty) return false;
    const map = this.maps.get(file) ?? this.options.maps.find(({ library }) => library && isInside(file, library));
    return map !== undefined && map.sources.length > 0 && !this.options.isAskedFor(map.file);
  }

  /** What is shown in place of a hidden start tag. */
  shownFor(place: Place): Authored | undefined {
    return this.isHidden(place.file) ? this.of(place) : undefined;
  }

  /** Whether a frame or an error at this place would mean nothing to the user. */
  isMachinery(place: Place): boolean {
    return this.isHidden(place.file) && !this.of(place);
  }

  /** Whether a step can end here. */
  isStop(place: Place): boolean {
    return !this.isHidden(place.file) || this.of(place)?.role === 'start';
  }

  /** The name to show for a variable, by its declaration. There is none for one that only generated code uses. */
  variableName({ label, place }: { label?: string; place: Place }): string | undefined {
    return this.isHidden(place.file) ? this.of(place)?.variable : label;
  }

  readonly outward = (place: Place): Place => {
    if (!this.isHidden(place.file)) return place;
    const { tags = {} } = this.maps.get(place.file) ?? {};
    // A place inside a tag, such as a part of its XPath, belongs to the tag on its line.
    const column = this.of(place)
      ? place.column
      : Number(
          Object.keys(tags)
            .find((tag) => tag.startsWith(`${place.line}:`))
            ?.split(':')[1],
        );
    return this.of({ ...place, column })?.place ?? place;
  };

  /** What a breakpoint in an author's file means. There is no answer for any other file. */
  startsAt(
    file: string,
    line: number,
    column?: number,
  ): { starts: Authored[]; place: Place } | { reason: string } | undefined {
    if (this.isEmpty) return undefined;
    const key = fileKey(file);
    const maps = this.mapsOfSource(file, key);
    if (!maps[0]) return undefined;
    const names = new Set(maps.flatMap(({ sources }) => sources.filter((each) => fileKey(each) === key)));
    const found = maps
      .flatMap(({ authored }) => authored.filter(({ role }) => role === 'start'))
      .flatMap((start) => [start.place, ...(start.tags ?? [])].map((tag) => ({ start, tag })))
      .filter(({ tag }) => names.has(tag.file) && tag.line <= line && line <= tag.endLine)
      .sort((a, b) => b.tag.line - a.tag.line || a.tag.column - b.tag.column);
    const { tag: place } =
      found.findLast(({ tag }) => tag.line === line && tag.column <= (column ?? 0)) ?? found[0] ?? {};
    if (!place) return { reason: maps[0].whyUnbound };
    const starts = found.filter(({ tag }) => tag.line === place.line && tag.column === place.column);
    return { starts: starts.map(({ start }) => start), place };
  }

  /** Whether a file is of a kind that stylesheets are generated from. */
  isCompiledToXslt(file: string): boolean {
    if (!this.kinds.has(file)) this.kinds.set(file, this.options.recognizer.isSource(file));
    return this.kinds.get(file) as boolean;
  }

  private mapsOfSource(file: string, key: string): CodeMap[] {
    if (this.recognized.size > 0 && !this.offered.has(file)) {
      this.offered.set(file, this.isCompiledToXslt(file));
      if (this.offered.get(file)) for (const module of this.recognized.keys()) this.maps.delete(module);
    }
    if (this.offered.get(file)) for (const module of this.recognized.keys()) this.mapOf(module);
    return [...this.maps.values()].filter(({ sources }) => sources.some((each) => fileKey(each) === key));
  }

  private mapOf(file: string): CodeMap | undefined {
    const module = this.maps.has(file) ? undefined : this.recognized.get(file);
    if (module) {
      const sources = [...this.offered].flatMap(([source, isSource]) => (isSource ? source : []));
      this.maps.set(file, this.options.recognizer.mapOf(module, sources));
    }
    return this.maps.get(file);
  }
}

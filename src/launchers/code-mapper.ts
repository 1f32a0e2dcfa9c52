import type { Element } from 'slimdom';
import type { Authored, CodeMap } from '../program/code-map';
import { elementsIn } from '../stylesheet/dom';
import type { ElementPlace, LoadedTree } from '../xml';

/** Fills in the `CodeMap` of one generated module. A later mark of an element replaces an earlier one. */
export class CodeMapper {
  readonly root: Element;
  private readonly marks = new Map<Element, Authored>();

  constructor(private readonly tree: LoadedTree) {
    this.root = tree.document.documentElement as Element;
  }

  placeOf(element: Element): ElementPlace {
    return this.tree.placeOf(element);
  }

  mark(element: Element | null | undefined, authored: Authored): void {
    if (element) this.marks.set(element, authored);
  }

  /** Marks an element and all inside it as parts of what the author wrote. */
  markParts(element: Element, { place, name, outer, id }: Omit<Authored, 'role'>): void {
    const part: Authored = { role: 'part', place, name, outer, id };
    for (const each of elementsIn(element)) this.marks.set(each, part);
  }

  /** Marks where the run stops for something, and all inside that as its parts. */
  markStart(element: Element, authored: Omit<Authored, 'role'>): void {
    this.markParts(element, authored);
    this.mark(element, { ...authored, role: 'start' });
  }

  finish(rest: Omit<CodeMap, 'authored' | 'tags' | 'file'>): CodeMap {
    const indexes = new Map([...new Set(this.marks.values())].map((authored, index) => [authored, index]));
    const tags = [...this.marks].map(([element, authored]) => {
      const { line, column } = this.placeOf(element);
      return [`${line}:${column}`, indexes.get(authored)];
    });
    return {
      ...rest,
      file: this.placeOf(this.root).file,
      authored: [...indexes.keys()],
      tags: Object.fromEntries(tags),
    };
  }
}

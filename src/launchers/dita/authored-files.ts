import path from 'node:path';
import type { Element } from 'slimdom';
import type { Place } from '../../problem';
import { unlessProblem } from '../../problem';
import type { ElementPlace } from '../../xml';
import { fileKey, fileToUri, type XmlLoader } from '../../xml';
import { toPath } from './toolkit-files';

interface AuthoredFile {
  root?: Element;
  /** Its elements by the start of their `xtrc`, such as `step:3`. */
  byCount: Map<string, Element>;
}

/** The topics, maps and filters as their authors wrote them. */
export class AuthoredFiles {
  private readonly files = new Map<string, AuthoredFile>();
  private readonly keys = new Map<string, string>();
  private readonly origins = new WeakMap<Element, { file: string; place: ElementPlace }>();

  constructor(private readonly loader: XmlLoader) {}

  /** There is none in a file that is missing or is not XML, such as a Markdown topic. */
  rootOf(file: string): Element | undefined {
    return this.read(file).root;
  }

  /** The element that a stamp leads to. */
  stamped(xtrf: string, xtrc: string): Element | undefined {
    const file = toPath(xtrf);
    return file && path.isAbsolute(file) ? this.read(file).byCount.get(xtrc.replace(/;.*/, '')) : undefined;
  }

  /** The first element that starts on a line, or the last at or before its column; or else the innermost around the line. */
  at({ file, line, column }: Place): Element | undefined {
    const all = [...this.read(file).byCount.values()].map((element) => ({ element, ...this.originOf(element).place }));
    const onLine = all.filter(
      (each) => each.line <= line && line <= each.endLine && this.keyOf(each.file) === this.keyOf(file),
    );
    const atColumn = onLine.findLast((each) => column > 0 && (each.line < line || each.column <= column));
    return (atColumn ?? onLine[0] ?? all.findLast((each) => each.line <= line && line <= each.closeLine))?.element;
  }

  placeOf(element: Element): Place {
    const { file, line, column } = this.originOf(element).place;
    return { file, line, column };
  }

  /** The document that has the element, whichever entity it is written in. */
  fileOf(element: Element): string {
    return this.originOf(element).file;
  }

  /** `fileKey` asks the disk, and each stamp of a book comes by here. */
  keyOf(file: string): string {
    if (!this.keys.has(file)) this.keys.set(file, fileKey(file));
    return this.keys.get(file) as string;
  }

  private originOf(element: Element): { file: string; place: ElementPlace } {
    return this.origins.get(element) as { file: string; place: ElementPlace };
  }

  private read(file: string): AuthoredFile {
    const known = this.files.get(this.keyOf(file));
    if (known) return known;
    const read: AuthoredFile = { byCount: new Map() };
    this.files.set(this.keyOf(file), read);
    try {
      const tree = this.loader.loadTree(fileToUri(file));
      const counts = new Map<string, number>();
      read.root = tree.document.documentElement ?? undefined;
      for (const element of tree.document.getElementsByTagName('*')) {
        const count = (counts.get(element.nodeName) ?? 0) + 1;
        counts.set(element.nodeName, count);
        read.byCount.set(`${element.nodeName}:${count}`, element);
        this.origins.set(element, { file, place: tree.placeOf(element) });
      }
    } catch (error) {
      unlessProblem(error);
    }
    return read;
  }
}

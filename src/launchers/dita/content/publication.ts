import type { Document, Element } from 'slimdom';
import { isFile } from '../../../files';
import { displayPath, unlessProblem } from '../../../problem';
import type { Reason } from '../../../transformation/source-map';
import type { AuthoredFiles } from '../authored-files';
import type { DitaJob, JobFile } from '../job';
import { readToolkitXml, toPath } from '../toolkit-files';
import { MapTree } from './map-tree';
import type { Address } from './markup';
import { addressOf, attributeText } from './markup';

/** What a finished preprocessing was given, and what it has left. */
export interface PublicationParts {
  job: DitaJob;
  /** The root map, or the one topic. */
  input: string;
  /** The DITAVAL files of the whole build. */
  filters: string[];
  /** The file into which the build merges all topics, if it does. */
  book?: string;
  /** Whether the toolkit ranks the definitions of a key as DITA does. Before 2.0 it does not. */
  ranksKeys: boolean;
  cwd: string;
  authored: AuthoredFiles;
}

/** The authors' files beside what the toolkit has made of them. A cause that is worked out from the first is checked in the second. */
export class Publication {
  readonly authored: AuthoredFiles;
  private readonly trees = new Map<string, Document | undefined>();
  private readonly copies = new WeakMap<Document, Map<string, Element[]>>();
  private mapTree?: MapTree;

  constructor(readonly parts: PublicationParts) {
    this.authored = parts.authored;
  }

  get map(): MapTree {
    this.mapTree ??= new MapTree(this.authored, this.parts.input);
    return this.mapTree;
  }

  /** The root map after preprocessing, with the submaps in it. */
  get builtMap(): JobFile | undefined {
    return this.outputsOf(this.parts.job.input).find(({ kind }) => kind === 'map');
  }

  /** A preprocessed file. One that a filter has emptied has no tree. */
  built(preprocessed: string | undefined): Document | undefined {
    if (!preprocessed) return undefined;
    try {
      if (!this.trees.has(preprocessed))
        this.trees.set(preprocessed, undefined).set(preprocessed, readToolkitXml(preprocessed));
    } catch (error) {
      unlessProblem(error);
    }
    return this.trees.get(preprocessed);
  }

  /** The preprocessed files that were made from an author's file, the pages first. */
  outputsOf(source: string): JobFile[] {
    const key = this.authored.keyOf(source);
    return this.parts.job.files
      .filter((file) => this.authored.keyOf(file.source) === key && isFile(file.preprocessed))
      .sort((a, b) => Number(a.resourceOnly) - Number(b.resourceOnly));
  }

  /** The author's element that a preprocessed one is stamped with. */
  originOf(copy: Element): Element | undefined {
    return this.authored.stamped(attributeText(copy, 'xtrf'), attributeText(copy, 'xtrc'));
  }

  /** The copies of an author's element in a preprocessed file. Only that one author's file is read for this. */
  copiesOf(element: Element, document: Document | undefined): Element[] {
    if (!document) return [];
    const key = this.authored.keyOf(this.authored.fileOf(element));
    return (this.bySource(document).get(key) ?? []).filter((copy) => this.originOf(copy) === element);
  }

  /** The copy of an element inside the copy of its parent. The toolkit wraps some, such as links. */
  copyIn(parent: Element | Document, element: Element): Element | undefined {
    const copies = this.copiesOf(element, parent.ownerDocument ?? (parent as Document));
    return copies.find(({ parentNode }) => parentNode === parent) ?? copies.find((copy) => parent.contains(copy));
  }

  /** Where a reference in an author's element leads. */
  addressIn(element: Element, attribute: string): Address | undefined {
    const reference = attributeText(element, attribute);
    return reference ? addressOf(reference, this.authored.fileOf(element)) : undefined;
  }

  at(element: Element, text: string): Reason {
    return { place: this.authored.placeOf(element), text };
  }

  nameOf(file: string): string {
    return displayPath(file, this.parts.cwd);
  }

  private bySource(document: Document): Map<string, Element[]> {
    const known = this.copies.get(document);
    if (known) return known;
    const groups = new Map<string, Element[]>();
    for (const copy of document.getElementsByTagName('*').filter((each) => each.hasAttribute('xtrf'))) {
      const key = this.authored.keyOf(toPath(attributeText(copy, 'xtrf')) ?? '');
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)?.push(copy);
    }
    this.copies.set(document, groups);
    return groups;
  }
}

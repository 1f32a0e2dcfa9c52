import path from 'node:path';
import type { Document, Element } from 'slimdom';
import { Problem } from '../problem';
import { baseUriAt, elementsIn } from '../stylesheet/dom';
import type { ElementPlace, LoadedTree } from '../xml';
import { displayUri, type XmlLoader } from '../xml';

/** The files that a schema or a test suite consists of, each parsed once. */
export class SourceTrees {
  private readonly byUri = new Map<string, LoadedTree>();
  private readonly byDocument = new Map<Document | null, LoadedTree>();

  constructor(readonly loader: XmlLoader) {}

  get files(): string[] {
    return [...new Set([...this.byUri.values()].flatMap(({ files }) => files))];
  }

  rootOf(uri: string): Element {
    const tree = this.byUri.get(uri) ?? this.loader.loadTree(uri);
    this.byUri.set(uri, tree);
    this.byDocument.set(tree.document, tree);
    return tree.document.documentElement as Element;
  }

  placeOf(element: Element): ElementPlace {
    return this.treeOf(element).placeOf(element);
  }

  /** A place whose last line is that of the end tag, for an element that counts as one instruction with its content. */
  extentOf(element: Element): ElementPlace {
    const place = this.placeOf(element);
    return { ...place, endLine: place.closeLine };
  }

  uriIn(element: Element, attribute: string): string {
    return this.loader.resolve(
      element.getAttribute(attribute) ?? '',
      baseUriAt(element, this.treeOf(element).baseUriOf(element)),
    );
  }

  /** The root of the file that an attribute names, or the element there that has the id in its fragment. */
  follow(element: Element, attribute = 'href'): Element {
    const [uri = '', id] = this.uriIn(element, attribute).split('#');
    try {
      const root = this.rootOf(uri);
      const found = id
        ? elementsIn(root).find((each) => [each.getAttribute('id'), each.getAttribute('xml:id')].includes(id))
        : root;
      if (found) return found;
      throw new Problem(`${path.basename(displayUri(uri))} has no element with the id "${id}"`);
    } catch (error) {
      throw error instanceof Problem && !error.place ? this.problemAt(element, error.message) : error;
    }
  }

  problemAt(element: Element, message: string): Problem {
    return new Problem(message, { place: this.placeOf(element) });
  }

  private treeOf(element: Element): LoadedTree {
    return this.byDocument.get(element.ownerDocument) as LoadedTree;
  }
}

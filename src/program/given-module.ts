import { type Element, serializeToWellFormedString, Text } from 'slimdom';
import { Problem } from '../problem';
import { baseUriAt, elementsIn, isBlank, isText, xsltName } from '../stylesheet/dom';
import type { Stylesheet } from '../stylesheet/model';
import type { ElementPlace } from '../xml';
import { isFileUri, type LoadedTree, uriToFile, type XmlLoader } from '../xml';
import { XML } from '../xpath/names';

/** A main module that a run has handed to `fn:transform` as a node or as text. */
export interface GivenModule {
  content: string;
  /** The name that it is shown under if it is in no file; see `generatedFile`. */
  file: string;
  baseUri?: string;
  isNode: boolean;
  /** The document that its node belongs to, if that was read from somewhere. */
  documentUri?: string;
}

/** A given module with the places that the user sees: those in its file, or else those in `text`. */
export interface ShownModule {
  tree: LoadedTree;
  file: string;
  /** The text to show, set only where the module is in no file. */
  text?: string;
}

/**
 * Parses a given module, and decides where the user sees it: in the file that it was read from, or as generated text.
 * The tree always comes from the given content, because reading a document can strip white space that the file has.
 * Only the places come from elsewhere.
 */
export function showGiven(given: GivenModule, uri: string, loader: XmlLoader): ShownModule {
  const { content, file, baseUri = uri, documentUri } = given;
  const tree = loader.loadTree(uri, { content, file });
  const root = tree.document.documentElement as Element;
  // The base URI of a node already includes its own xml:base, which must not be applied twice.
  if (given.isNode && xsltName(root)) root.removeAttributeNS(XML, 'base');
  const withPlacesOf = (twin: Element, from: LoadedTree): LoadedTree => {
    const twins = elementsIn(twin);
    const places = new Map(elementsIn(root).map((each, index) => [each, from.placeOf(twins[index] as Element)]));
    return { ...tree, placeOf: (element) => places.get(element) as ElementPlace, baseUriOf: () => baseUri };
  };

  const inFile = documentUri && isFileUri(documentUri) ? twinInFile(root, documentUri, loader) : undefined;
  if (inFile) return { tree: withPlacesOf(inFile.twin, inFile.tree), file: uriToFile(documentUri as string) };
  const text = given.isNode || !content.trim().includes('\n') ? indented(root) : content;
  const shown = loader.loadTree(uri, { content: text, file });
  return { tree: withPlacesOf(shown.document.documentElement as Element, shown), file, text };
}

/** Makes a loaded stylesheet say where its given main module is shown, and what its base URI is. */
export function adoptGiven({ modules: [main] }: Stylesheet, { baseUri }: GivenModule, file: string): void {
  main.file = file;
  if (baseUri) main.root.setAttributeNS(XML, 'xml:base', baseUriAt(main.root, baseUri));
}

/** Finds the element in a file that has the same elements and attributes as `root`, if there is exactly one. */
function twinInFile(root: Element, uri: string, loader: XmlLoader): { twin: Element; tree: LoadedTree } | undefined {
  const shapeOf = (element: Element): string =>
    JSON.stringify(elementsIn(element).map((each) => [each.nodeName, ...plainAttributes(each)]));
  try {
    const tree = loader.loadTree(loader.resolve(uri, uri));
    const shape = shapeOf(root);
    const [twin, ...others] = elementsIn(tree.document.documentElement as Element).filter(
      (each) => each.nodeName === root.nodeName && shapeOf(each) === shape,
    );
    return twin && others.length === 0 ? { twin, tree } : undefined;
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

function plainAttributes({ attributes }: Element): string[] {
  return attributes.flatMap(({ namespaceURI, name, value }) => (namespaceURI ? [] : `${name}=${value}`)).sort();
}

/** The module with each element on a line of its own, wherever XSLT ignores the white space that this adds. */
function indented(root: Element): string {
  const copy = root.cloneNode(true);
  const indent = (element: Element, margin: string): void => {
    const texts = element.childNodes.filter(isText);
    const keepsSpace = xsltName(element) === 'text' || element.getAttributeNS(XML, 'space') === 'preserve';
    if (keepsSpace || element.childElementCount === 0) return;
    for (const child of element.children) indent(child, `${margin}  `);
    if (texts.some(({ data }) => !isBlank(data))) return;
    for (const text of texts) text.remove();
    for (const child of [...element.childNodes]) element.insertBefore(new Text(`\n${margin}  `), child);
    element.append(`\n${margin}`);
  };
  indent(copy, '');
  return `${serializeToWellFormedString(copy)}\n`;
}

import path from 'node:path';
import { type Element, serializeToWellFormedString, Text } from 'slimdom';
import { hashOf } from '../cache/hash';
import type { Inputs } from '../inputs/inputs';
import { Tokens } from '../inputs/tokens';
import { generatedFile, Problem } from '../problem';
import { baseUriAt, elementsIn, isBlank, isText, xsltName } from '../stylesheet/dom';
import type { ElementPlace } from '../xml';
import { isFileUri, type LoadedTree, uriToFile, type XmlLoader } from '../xml';
import { IN_MEMORY } from '../xml/catalog/redirections';
import { displayUri } from '../xml/read-bytes';
import { XML } from '../xpath/names';

/** A module that comes as text and not as a file: from `fn:transform`, or from a build. */
export interface GivenModule {
  content: string;
  /** The name that it is shown under if it is in no file; see `generatedFile`. */
  file: string;
  baseUri?: string;
  isNode: boolean;
  /** The document that its node belongs to, if that was read from somewhere. */
  documentUri?: string;
}

/**
 * Parses a given module, and decides where the user sees it: in the file that it was read from, or as generated text.
 * The tree always comes from the given content, because reading a document can strip white space that the file has.
 * Only the places come from elsewhere.
 */
export function showGiven(given: GivenModule, uri: string, loader: XmlLoader): LoadedTree {
  const { content, file, baseUri = uri, documentUri } = given;
  const tree = loader.loadTree(uri, { content, file });
  const root = tree.document.documentElement as Element;
  // The base URI of a node already includes its own xml:base, which must not be applied twice.
  if (given.isNode && xsltName(root)) root.removeAttributeNS(XML, 'base');
  const withPlacesOf = (twin: Element, from: LoadedTree, shown: LoadedTree['shown']): LoadedTree => {
    const twins = elementsIn(twin);
    const places = new Map(elementsIn(root).map((each, index) => [each, from.placeOf(twins[index] as Element)]));
    return { ...tree, placeOf: (element) => places.get(element) as ElementPlace, baseUriOf: () => baseUri, shown };
  };

  const inFile = documentUri && isFileUri(documentUri) ? twinInFile(root, documentUri, loader) : undefined;
  if (inFile)
    return withPlacesOf(inFile.twin, inFile.tree, inFile.tree.shown ?? { file: uriToFile(documentUri as string) });
  const text = given.isNode || !content.trim().includes('\n') ? indentedXml(root) : content;
  const shown = loader.loadTree(uri, { content: text, file });
  return withPlacesOf(shown.document.documentElement as Element, shown, { file, text });
}

/** Has the module at `uri` be this content, which a build had in memory. The file at `shownIn` may lend its places. */
export function keepGivenModule(inputs: Inputs, uri: string, content: string, shownIn: string): void {
  inputs.keep(Tokens.of('given', uri), Tokens.of(content, shownIn));
}

export function givenModuleAt(uri: string, inputs: Inputs): GivenModule | undefined {
  const given = inputs.find(Tokens.of('given', uri));
  if (given === undefined) return undefined;
  const [content = '', documentUri] = new Tokens(String(given)).rest();
  return {
    content,
    file: generatedFileFor(content, path.basename(displayUri(uri)).replace(` ${IN_MEMORY}`, '')),
    isNode: false,
    documentUri,
  };
}

/** Parses a module in a jar. It is in no file, so the user sees it as generated text. */
export function showFromJar(uri: string, loader: XmlLoader): LoadedTree {
  const text = loader.textOf(uri);
  const file = generatedFileFor(text, path.posix.basename(uri.replace(/[?#].*/, '')));
  return { ...loader.loadTree(uri, { content: text, file }), shown: { file, text } };
}

/** A stylesheet that a launcher has had generated. It stands at `uri`, and is shown under the name `file`. */
export interface GeneratedModule {
  uri: string;
  file: string;
  text: string;
}

/** Gives each element a line of its own, so that the line of an error tells the element. XSLT ignores that white space. */
export function generatedModule(
  uri: string,
  content: string,
  loader: XmlLoader,
  edit?: (root: Element) => void,
): GeneratedModule {
  const name = path.basename(uriToFile(uri));
  const root = loader.loadTree(uri, { content, file: generatedFileFor(content, name) }).document
    .documentElement as Element;
  edit?.(root);
  const text = indentedXml(root);
  return { uri, file: generatedFileFor(text, name), text };
}

export function showGenerated({ uri, file, text }: GeneratedModule, loader: XmlLoader): LoadedTree {
  return { ...loader.loadTree(uri, { content: text, file }), shown: { file, text } };
}

/** Makes a given module say what its base URI is. */
export function stateBaseUri(root: Element, baseUri: string | undefined): void {
  if (baseUri) root.setAttributeNS(XML, 'xml:base', baseUriAt(root, baseUri));
}

/** The name under which a module with this text is shown if it is in no file. */
export function generatedFileFor(content: string, name = ''): string {
  return generatedFile(Number.parseInt(hashOf(name + content).slice(0, 7), 16) + 1, name);
}

/** Finds the element in a file that has the same elements and attributes as `root`, if there is exactly one. */
function twinInFile(root: Element, uri: string, loader: XmlLoader): { twin: Element; tree: LoadedTree } | undefined {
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

/** Whether two elements and their descendants have the same names and attributes, and so can share their places. */
export function isSameElement(first: Element, second: Element): boolean {
  return shapeOf(first) === shapeOf(second);
}

function shapeOf(element: Element): string {
  return JSON.stringify(elementsIn(element).map((each) => [each.nodeName, ...plainAttributes(each)]));
}

function plainAttributes({ attributes }: Element): string[] {
  return attributes.flatMap(({ namespaceURI, name, value }) => (namespaceURI ? [] : `${name}=${value}`)).sort();
}

/** The module with each element on a line of its own, wherever XSLT ignores the white space that this adds. */
export function indentedXml(root: Element): string {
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
  return `${serializeToWellFormedString(copy).replaceAll('\r', '&#13;')}\n`;
}

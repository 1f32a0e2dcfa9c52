import path from 'node:path';
import type { Element } from 'slimdom';
import { javaUri } from '../../engine/java/uris';
import { Tokens } from '../../inputs/tokens';
import { Problem } from '../../problem';
import { generatedFileFor, showGiven, stateBaseUri } from '../../program/given-module';
import { xsltName } from '../../stylesheet/dom';
import {
  absoluteUri,
  fileToUri,
  isFileUri,
  type LoadedText,
  type LoadedTree,
  type PlacedElement,
  uriToFile,
  XmlLoader,
  type XmlLoaderOptions,
} from '../../xml';
import type { CompiledPackage } from './offered';
import type { TreeText } from './tree-text';
import { treeText } from './tree-text';

/** A module as a build has compiled it. `file` is the user's file to show it in, if that is not at `systemId`. */
export type CopiedModule = CompiledPackage['modules'][0] & { text: string; file?: string };

/**
 * Serves the modules and documents of a transformation as the build had them, whatever its resolvers, parsers and
 * filters did. Files lend only their places, where they have the same elements.
 */
export class CopiedLoader extends XmlLoader {
  private readonly disk: XmlLoader;
  private readonly base: string;
  private readonly modules = new Map<string, CopiedModule>();
  /** The URI of the module that the build got for each absolute href. */
  private readonly targets = new Map<string, string>();
  private readonly documents = new Map<string, TreeText>();
  private readonly places = new Map<TreeText, PlacedElement[]>();

  constructor(options: XmlLoaderOptions, cwd: string) {
    super(options);
    this.disk = new XmlLoader(options);
    this.base = fileToUri(cwd + path.sep);
  }

  /** Adds the modules of a package, and returns the URI of its main one. */
  addPackage(modules: CopiedModule[]): string {
    const uris = modules.map(({ systemId, text }) => this.uriOf(systemId ?? generatedFileFor(text)));
    for (const [index, module] of modules.entries()) {
      const { importer, href } = module;
      const uri = uris[index] as string;
      if (!this.modules.has(uri)) this.modules.set(uri, module);
      if (href !== undefined) this.targets.set(absoluteUri(href, uris[importer] as string), uri);
    }
    return uris[0] as string;
  }

  /** Adds the answer to the question "tree". Gives the URIs that it is served under; the first tree for a URI keeps that. */
  addTree(number: string, answer: string): { uris: string[]; isTiny: boolean } {
    const fields = new Tokens(answer);
    const [loadedBy, isTiny] = [fields.optional(), fields.text(), fields.text(), fields.text()];
    const tree = treeText(fields);
    const names = [loadedBy, tree.systemId].filter((name) => name !== undefined);
    const all = (names.length > 0 ? names : [`urn:xslt-dap:tree:${number}`]).map((name) => this.uriOf(name));
    const uris = [...new Set(all)].filter((uri) => tree.isDocument && !this.documents.has(uri));
    for (const uri of uris) this.documents.set(uri, tree);
    return { uris, isTiny: isTiny === 'true' };
  }

  override resolve(href: string, baseUri: string): string {
    const uri = absoluteUri(href, baseUri);
    if (this.documents.has(uri)) return uri;
    const known = this.targets.get(uri) ?? (this.modules.has(uri) ? uri : undefined);
    if (known) return known;
    // The build does not tell which of its modules a resolver gave for the location of a pass.
    const [namesake, ...others] = [...this.modules.keys()].filter(
      (each) => path.posix.basename(each) === path.posix.basename(uri),
    );
    return namesake && others.length === 0 && !isFileUri(uri) ? namesake : super.resolve(href, baseUri);
  }

  override loadTree(uri: string, text?: { content: string; file: string }): LoadedTree {
    const module = text ? undefined : this.modules.get(uri);
    if (!module) return super.loadTree(uri, text);
    const documentUri = module.file ? fileToUri(module.file) : uri;
    const tree = showGiven(
      {
        content: module.text,
        file: generatedFileFor(module.text, module.systemId?.split(/[/\\:]/).at(-1)),
        isNode: false,
        documentUri,
      },
      uri,
      this.disk,
    );
    const root = tree.document.documentElement as Element;
    // static-base-uri() shows the URI as the build spelled it.
    if (module.systemId !== javaUri(uri) && xsltName(root) && URL.canParse(module.systemId ?? ''))
      stateBaseUri(root, module.systemId);
    return tree;
  }

  /** The engine gets such a document from the build. This text serves breakpoints in it. */
  override loadText(uri: string): LoadedText {
    const tree = this.documents.get(uri);
    if (!tree) return super.loadText(uri);
    const files = [...new Set(this.elementPlaces(uri).map(({ file }) => file))];
    const declarations = { idAttributes: [], idrefAttributes: [], elementOnlyNames: [], unparsedEntities: [] };
    return { text: tree.text, verbatim: false, externalEntities: [], files, ...declarations };
  }

  override elementPlaces(uri: string): PlacedElement[] {
    const tree = this.documents.get(uri);
    if (!tree) return super.elementPlaces(uri);
    if (!this.places.has(tree)) this.places.set(tree, this.placesInFile(tree));
    return this.places.get(tree) as PlacedElement[];
  }

  private placesInFile({ systemId = '', names }: TreeText): PlacedElement[] {
    try {
      const elements = isFileUri(systemId) ? this.disk.elementPlaces(fileToUri(uriToFile(systemId))) : [];
      return elements.length === names.length && elements.every(({ name }, at) => name === names[at]) ? elements : [];
    } catch (error) {
      if (error instanceof Problem) return [];
      throw error;
    }
  }

  private uriOf(systemId: string): string {
    return absoluteUri(systemId.replace(/#.*/, ''), this.base);
  }
}

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Element } from 'slimdom';
import { Problem } from '../problem';
import { type ElementPlace, fileKey, type LoadedTree, NotFound, uriToFile, type XmlLoader } from '../xml';
import { type Namespaces, XSLT } from '../xpath/names';
import { removeComments } from './comments';
import {
  baseUriAt,
  createXslt,
  declareNamespace,
  elementsIn,
  expandedNameOf,
  isSignificant,
  isStatic,
  isText,
  isYes,
  namespacesAt,
  xsltName,
} from './dom';
import { embeddedId, hoistEmbedded, moduleUri } from './embedded';
import { stateEntityBases } from './entity-bases';
import type { Module, Stylesheet, TopLevel } from './model';
import { keepAsXml11 } from './serialize';
import { type Inclusion, type StaticEvaluator, StaticQuestions } from './static-questions';

/**
 * The declarations in which `use-when` and shadow attributes are applied. The engine refuses any other XSLT element at
 * the top level, or ignores it as one from a later XSLT.
 */
const DECLARATIONS = new Set(
  'accumulator attribute-set character-map decimal-format expose function global-context-item import-schema key mode namespace-alias output param preserve-space strip-space template use-package variable'.split(
    ' ',
  ),
);

const MISSING_MODULE = 'file:///xslt-dap/missing.xsl';

export interface LoadOptions {
  loader: Pick<XmlLoader, 'loadTree' | 'resolve'>;
  /**
   * Returns the stylesheet parameters as XPath by `Q{uri}name`, given the main module's namespaces. The values of
   * static parameters are written into the tree.
   */
  paramsFor(namespaces: Namespaces): Record<string, string>;
  /** Without it, `use-when` and shadow attributes stay in the tree and decide nothing, as in XSLT 1.0. */
  evaluateStatic?: StaticEvaluator;
}

/** Reads a stylesheet with all that it imports and includes. Every `href` becomes its module's URI. */
export function loadStylesheet(uri: string, options: LoadOptions): Promise<Stylesheet> {
  return new ModuleReader(uri, options).readAll();
}

class ModuleReader {
  private readonly modules = new Map<string, Module>();
  private readonly targets = new Map<Element, Module>();
  private readonly places: Stylesheet['places'] = new WeakMap();
  private readonly questions?: StaticQuestions;
  private params: Record<string, string> = {};
  private missing?: Problem;

  constructor(
    private readonly mainUri: string,
    private readonly options: LoadOptions,
  ) {
    this.questions = options.evaluateStatic && new StaticQuestions(this.places, options.evaluateStatic);
  }

  async readAll(): Promise<Stylesheet> {
    try {
      const main = await this.read(this.mainUri, []);
      if (this.questions?.hasOpenQuestions) await this.questions.settle();
      const modules = [...this.modules.values()] as Stylesheet['modules'];
      return { modules, declarations: byPrecedence(main, this.targets), places: this.places, missing: this.missing };
    } catch (error) {
      throw this.missing ?? error;
    }
  }

  private async read(uri: string, importers: Module[], reference?: Element): Promise<Module> {
    const known = this.modules.get(uri);
    const tree = known ? undefined : this.loadTree(uri, reference);
    const file = known?.file ?? tree?.shown?.file ?? uriToFile(uri);
    const cycle = importers.findIndex(
      (importer) => fileKey(importer.file) === fileKey(file) && embeddedId(importer.uri) === embeddedId(uri),
    );
    if (cycle >= 0) {
      const chain = [...importers.slice(cycle).map((importer) => importer.file), file].join(' → ');
      const code = xsltName(reference ?? null) === 'import' ? 'XTSE0210' : 'XTSE0180';
      throw new Problem(`A module imports or includes itself: ${chain}`, { code, place: this.placeOf(reference) });
    }
    if (!tree) return known as Module;

    const module = { uri, file, generatedText: tree.shown?.text, root: this.rootOf(tree) };
    this.modules.set(uri, module);
    if (tree.isXml11) keepAsXml11(tree.document);
    if (!reference) this.params = this.options.paramsFor(namespacesAt(module.root));
    // Yielding between modules lets the adapter answer requests during a long load.
    await nextTurn();
    const inclusion = this.questions?.visit(module.root, module, undefined);
    for (const declaration of module.root.children) {
      if (isStatic(declaration) || declaration.hasAttribute('_static')) this.supplyParam(declaration);
      if (!isReference(declaration)) {
        if (DECLARATIONS.has(xsltName(declaration) ?? '')) this.visitAll(declaration, module, inclusion);
        continue;
      }
      const isConditional = this.questions?.visit(declaration, module, inclusion) || declaration.hasAttribute('_href');
      if (isConditional && this.questions?.hasOpenQuestions) await this.questions.settle();
      const href = declaration.getAttribute('href');
      if (!declaration.parentNode || href === null) continue;
      const target = moduleUri(this.options.loader.resolve(href, baseUriAt(declaration, uri)));
      declaration.setAttribute('href', target);
      try {
        this.targets.set(declaration, await this.read(target, [...importers, module], declaration));
      } catch (error) {
        // Static variables read so far may conflict, and the engine would report that before a missing module. So the
        // error is kept for later, and the engine gets to compile first.
        if (!(error instanceof Problem && error.code === 'XTSE0165' && this.questions?.hasStaticVariables)) throw error;
        this.missing ??= error;
        declaration.setAttribute('href', MISSING_MODULE);
      }
    }
    return module;
  }

  private visitAll(element: Element, module: Module, outer: Inclusion): void {
    const inclusion = this.questions?.visit(element, module, outer);
    for (const child of element.children) this.visitAll(child, module, inclusion);
  }

  private placeOf(element: Element | undefined): ElementPlace | undefined {
    return element && this.places.get(element);
  }

  private loadTree(uri: string, reference?: Element): LoadedTree {
    try {
      const tree = this.options.loader.loadTree(uri);
      const id = embeddedId(uri);
      if (id === undefined || hoistEmbedded(tree, id, uri)) return tree;
      throw new NotFound(`${uriToFile(uri)} has no xsl:stylesheet with the id "${id}"`, uri);
    } catch (error) {
      if (!(error instanceof NotFound) || error.place || !reference) throw error;
      throw new Problem(error.message, { code: 'XTSE0165', place: this.placeOf(reference) });
    }
  }

  private supplyParam(declaration: Element): void {
    const value = this.params[expandedNameOf(declaration)];
    if (value === undefined || xsltName(declaration) !== 'param') return;
    // An ill-formed declaration stays as it is written, for the engine to report.
    const hasContent = declaration.childNodes.some((node) => !isText(node) || isSignificant(node));
    if (hasContent || (isYes(declaration.getAttribute('required')) && declaration.hasAttribute('select'))) return;
    declaration.removeAttribute('required');
    declaration.removeAttribute('_select');
    declaration.setAttribute('select', value);
  }

  private rootOf(tree: LoadedTree): Element {
    const root = tree.document.documentElement as Element;
    for (const element of elementsIn(root)) {
      this.places.set(element, tree.placeOf(element));
      removeComments(element);
    }
    stateEntityBases(root, tree);
    const version = root.getAttributeNS(XSLT, 'version');
    if (version === null || xsltName(root)) return root;

    // XSLT 3.0, 3.8: a simplified stylesheet stands for one rule that matches the root.
    const stylesheet = createXslt(root, 'stylesheet', { version });
    declareNamespace(stylesheet, stylesheet.prefix ?? '', XSLT);
    const template = stylesheet.appendChild(createXslt(root, 'template', { match: '/' }));
    const place = tree.placeOf(root);
    for (const added of [stylesheet, template]) this.places.set(added, { ...place, endLine: place.line });
    tree.document.replaceChild(stylesheet, root);
    template.append(root);
    return stylesheet;
  }
}

function isReference(element: Element): boolean {
  return xsltName(element) === 'import' || xsltName(element) === 'include';
}

/** Lists the declarations by rising import precedence: a post-order walk of the import tree (XSLT 3.0, 3.11.3). */
function byPrecedence(main: Module, targets: Map<Element, Module>): TopLevel[] {
  const declarations: TopLevel[] = [];
  let levels = 0;
  const addLevel = (levelRoot: Module): void => {
    const lowestImported = levels;
    const own: { element: Element; module: Module }[] = [];
    const addModule = (module: Module): void => {
      for (const element of module.root.children) {
        const target = targets.get(element);
        if (!target) own.push({ element, module });
        else if (xsltName(element) === 'import') addLevel(target);
        else addModule(target);
      }
    };
    addModule(levelRoot);
    const precedence = levels++;
    for (const declaration of own) declarations.push({ ...declaration, precedence, lowestImported });
  };
  addLevel(main);
  return declarations;
}

import type { Element } from 'slimdom';
import { Problem } from '../problem';
import { XML } from '../xpath/names';
import { baseUriAt, elementsIn, xsltChildren, xsltName } from './dom';
import type { LoadOptions } from './load';
import { loadStylesheet } from './load';
import type { Module, Stylesheet, TopLevel } from './model';
import { chosenVersion } from './package-versions';

/** One package of a stylesheet, with only its own modules. Its declarations include those inside `xsl:override`. */
export interface Package extends Stylesheet {
  /** 0 for the top-level package. */
  number: number;
  root: Element;
  /** Each `xsl:use-package` that names a loaded package, with the number of the package that the engine will choose. */
  uses: { element: Element; number: number }[];
}

/** A file to take a package from. A name and a version replace those in the file. */
export interface OfferedPackage {
  uri: string;
  name?: string;
  version?: string;
  /** Of the versions that an `xsl:use-package` allows, the one with the highest priority is taken, if any has one. */
  priority?: number;
  /** The values of its static parameters, as XPath by `Q{uri}name`. */
  params?: Record<string, string>;
}

/** A module that several packages include is instrumented once for each, so this query gives each copy its own URI. */
const COPY_QUERY = '?package=';

/**
 * Adds the packages that a stylesheet uses, directly or not. `files` are those to choose them from. A used
 * package's declarations come first, as they rank below those of the package that uses it.
 */
export async function withPackages(
  top: Stylesheet,
  files: OfferedPackage[],
  options: LoadOptions,
): Promise<Stylesheet> {
  const offered = files.map((file) => ({ file, name: file.name ?? offeredName(file.uri, options.loader) }));
  const all = { ...top };
  const wanted = new Set(usedNames(top.declarations));
  const loaded = new Set<OfferedPackage>();
  const ranked: { root: Element; priority: number }[] = [];
  for (const name of wanted) {
    for (const { file } of offered.filter((each) => (each.name ?? name) === name && !loaded.has(each.file))) {
      const used = await loadApart(file, loaded.add(file).size, all.modules, options);
      if (file.name) used.modules[0].root.setAttribute('name', file.name);
      if (file.version) used.modules[0].root.setAttribute('package-version', file.version);
      if (file.priority !== undefined) ranked.push({ root: used.modules[0].root, priority: file.priority });
      for (const element of used.modules.flatMap(({ root }) => elementsIn(root))) {
        const place = used.places.get(element);
        if (place) all.places.set(element, place);
      }
      all.modules = [...all.modules, ...used.modules];
      all.declarations = [...used.declarations, ...all.declarations];
      all.missing ??= used.missing;
      for (const further of usedNames(used.declarations)) wanted.add(further);
    }
  }
  ranked.sort((a, b) => b.priority - a.priority);
  for (const { element } of all.declarations.filter((each) => xsltName(each.element) === 'use-package')) {
    const ranges = element.getAttribute('package-version') ?? '*';
    const best = ranked.find(
      ({ root }) => packageName(root) === packageName(element) && chosenVersion(ranges, [versionOf(root)]) === 0,
    );
    if (best) element.setAttribute('package-version', versionOf(best.root));
  }
  return all;
}

const versionOf = (root: Element): string => root.getAttribute('package-version') ?? '1';

/** Splits a stylesheet into its packages, the top-level one first. A stylesheet that uses none is one package. */
export function packagesOf(stylesheet: Stylesheet): Package[] {
  const mains = mainModules(stylesheet);
  return mains.map((main, number) => {
    const isOwn = (module: Module): boolean => module.package === main.package;
    const own = stylesheet.declarations.filter(({ module }) => isOwn(module));
    return {
      ...{ number, root: main.root, places: stylesheet.places },
      modules: stylesheet.modules.filter(isOwn) as Stylesheet['modules'],
      declarations: own.flatMap((each) => [
        each,
        ...overridesIn(each.element).map((element) => ({ ...each, element })),
      ]),
      uses: own.flatMap(({ element }) => (xsltName(element) === 'use-package' ? usedBy(element, mains) : [])),
    };
  });
}

function usedBy(element: Element, mains: Module[]): Package['uses'] {
  const named = mains.slice(1).filter(({ root }) => packageName(root) === packageName(element));
  const versions = named.map(({ root }) => versionOf(root));
  const main = named[chosenVersion(element.getAttribute('package-version') ?? '*', versions)];
  return main ? [{ element, number: mains.indexOf(main) }] : [];
}

/** The main module of each package, the top-level one first. */
export function mainModules({ modules }: Stylesheet): Module[] {
  return modules.filter((module, index) => index === 0 || module.package !== modules[index - 1]?.package);
}

export function overridesIn(declaration: Element): Element[] {
  if (xsltName(declaration) !== 'use-package') return [];
  return xsltChildren(declaration, 'override').flatMap((override) => override.children.filter(xsltName));
}

export function isOverriding(declaration: Element): boolean {
  return xsltName(declaration.parentElement) === 'override';
}

export const packageName = (element: Element): string => element.getAttribute('name')?.trim() ?? '';

function usedNames(declarations: TopLevel[]): string[] {
  return declarations.flatMap(({ element }) => (xsltName(element) === 'use-package' ? packageName(element) : []));
}

/**
 * The name of the package in a file. Returns undefined if a shadow attribute gives the name, which is then known only
 * once the package has been loaded.
 */
function offeredName(uri: string, loader: LoadOptions['loader']): string | undefined {
  const tree = loader.loadTree(uri);
  const root = tree.document.documentElement as Element;
  if (xsltName(root) === 'package') return root.hasAttribute('_name') ? undefined : packageName(root);
  const message = 'A file in "packages" must be the source of a package, with the root element xsl:package';
  throw new Problem(message, { place: tree.placeOf(root), blame: 'configuration' });
}

async function loadApart(
  { uri, params = {} }: OfferedPackage,
  number: number,
  earlier: Module[],
  options: LoadOptions,
): Promise<Stylesheet> {
  const { loader } = options;
  const apart = (target: string): string =>
    earlier.some((module) => module.uri === target) ? `${target}${COPY_QUERY}${number}` : target;
  const resolve = (href: string, base: string): string => apart(loader.resolve(href, base));
  const original = (copy: string): string => copy.split(COPY_QUERY)[0] as string;
  // Saxon gives the launch's static parameters to the top-level package alone.
  const stylesheet = await loadStylesheet(apart(uri), {
    ...options,
    paramsFor: () => params,
    loader: { resolve, loadTree: (wanted) => loader.loadTree(original(wanted)) },
  });
  for (const module of stylesheet.modules) {
    module.package = number;
    const base = baseUriAt(module.root, original(module.uri));
    if (module.uri !== original(module.uri)) module.root.setAttributeNS(XML, 'xml:base', base);
  }
  return stylesheet;
}

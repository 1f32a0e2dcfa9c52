import type { Element } from 'slimdom';
import type { Problem } from '../problem';
import type { ElementPlace } from '../xml';

/** A stylesheet module. Its tree is ours to rewrite; the user's file is only ever read. */
export interface Module {
  uri: string;
  file: string;
  /** The text to show for a module that is in no file. */
  generatedText?: string;
  /** `xsl:stylesheet`, `xsl:transform` or `xsl:package`, or else something that the engine will refuse. */
  root: Element;
  /** For a module of a used package, the number of that package, from 1. The first module of each is its main one. */
  package?: number;
}

/** A top-level element, other than an import or include. */
export interface TopLevel {
  element: Element;
  module: Module;
  /** The import precedence. The higher one wins. */
  precedence: number;
  /**
   * The lowest precedence among the modules that this element's stylesheet level imports, directly or not. It equals
   * `precedence` if there are none.
   */
  lowestImported: number;
}

/** All modules, after `use-when` and shadow attributes have been applied. */
export interface Stylesheet {
  /** The main module comes first. */
  modules: [Module, ...Module[]];
  /** By rising precedence, then in declaration order. A module that is imported twice appears twice. */
  declarations: TopLevel[];
  /** Where each element stands in its file. An element that a rewrite or the instrumenter adds usually has no place. */
  places: WeakMap<Element, ElementPlace>;
  /** Set if a module could not be read. It is the error to report, unless the engine meets another one first. */
  missing?: Problem;
}

/** Puts elements in the place of each declaration for which `replace` returns some. It is asked once for each. */
export function replaceDeclarations(
  stylesheet: Stylesheet,
  replace: (element: Element) => Element[] | undefined,
): void {
  const replacements = new Map<Element, Element[] | undefined>();
  stylesheet.declarations = stylesheet.declarations.flatMap((declaration) => {
    const { element } = declaration;
    if (!replacements.has(element)) {
      const others = replace(element);
      replacements.set(element, others);
      if (others) element.replaceWith(...others);
    }
    return replacements.get(element)?.map((other) => ({ ...declaration, element: other })) ?? declaration;
  });
}

export function removeDeclarations(stylesheet: Stylesheet, isUnwanted: (element: Element) => boolean): void {
  replaceDeclarations(stylesheet, (element) => (isUnwanted(element) ? [] : undefined));
}

/** Appends a declaration to the main module. */
export function addDeclaration({ modules: [module], declarations }: Stylesheet, element: Element): void {
  const precedence = declarations.reduce((highest, each) => Math.max(highest, each.precedence), 0);
  module.root.append(element);
  declarations.push({ element, module, precedence, lowestImported: 0 });
}

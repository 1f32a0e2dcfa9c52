import type { Element } from 'slimdom';
import type { Problem } from '../problem';
import type { ElementPlace } from '../xml';

/** A stylesheet module. Its tree is ours to rewrite; the user's file is only ever read. */
export interface Module {
  uri: string;
  file: string;
  /** `xsl:stylesheet`, `xsl:transform` or `xsl:package`, or else something that the engine will refuse. */
  root: Element;
  /** For a module of a used package, the number of that package, from 1. The first module of each is its main one. */
  package?: number;
}

/** A top-level element, other than an import or include. */
export interface TopLevel {
  element: Element;
  module: Module;
  /** Higher wins. */
  precedence: number;
  /** The lowest precedence among the modules that this one's level imports; its own if there are none. */
  lowestImported: number;
}

/** All modules, after `use-when` and shadow attributes have been applied. */
export interface Stylesheet {
  /** The main module first. */
  modules: [Module, ...Module[]];
  /** By rising precedence, then in declaration order. A module that is imported twice appears twice. */
  declarations: TopLevel[];
  /** Only elements that the user wrote have a place. */
  places: WeakMap<Element, ElementPlace>;
  /** A module could not be read. This is the error, unless the engine meets another first. */
  missing?: Problem;
}

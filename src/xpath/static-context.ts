import type { Namespaces } from './names';

export interface StaticContext {
  namespaces: Namespaces;
  defaultElementNamespace: string;
  baseUri: string;
  /** XPath 1.0 compatibility mode. */
  isXPath1: boolean;
  /** The number of the package whose functions, globals and keys are in scope. Absent if there is only one package. */
  package?: number;
}

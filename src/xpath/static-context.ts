import type { Namespaces } from './names';

export interface StaticContext {
  namespaces: Namespaces;
  defaultElementNamespace: string;
  baseUri: string;
  /** XPath 1.0 compatibility mode. */
  isXPath1: boolean;
  /** The number of the package whose functions, globals and keys it sees; absent where there is only one. */
  package?: number;
}

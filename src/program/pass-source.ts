import path from 'node:path';
import type { PassRequest } from '../engine/passes';
import { Problem } from '../problem';
import { moduleUri } from '../stylesheet/embedded';
import { absoluteUri, fileToUri, isFileUri, type XmlLoader } from '../xml';
import { type GivenModule, generatedFileFor } from './given-module';
import { literalAsXPath } from './literals';

/** The stylesheet that a call of `fn:transform` means. It is plain data, and equal for calls that can share a compile. */
export interface PassSource {
  /** The URI of the main module. */
  uri: string;
  /** For a stylesheet that was given as a node or as text, and so is not read from `uri`. */
  given?: GivenModule;
  /** The values of the static parameters as XPath, by `Q{uri}name`. */
  staticParams: Record<string, string>;
  checksAssertions: boolean;
}

/**
 * Vendor options that rule out debugging a pass: they change how the engine compiles, or give it a configuration that
 * lacks our functions.
 */
const COMPILER_OPTIONS = /^Q\{http:\/\/saxon\.sf\.net\/\}(configuration|compiler\.options|allowSyntaxExtensions)$/;

/** Matches code that could notice a missing base URI. A pass that we compile always has one, so it would differ. */
const SEES_BASE_URI = /base-uri|resolve-uri|document\s*\(/;

/**
 * Works out which stylesheet a call of `fn:transform` means. Returns undefined for a call that the engine will refuse.
 * For a pass that cannot be debugged, it throws a `Problem` whose message completes "…, because".
 */
export function passSourceOf(request: PassRequest, loader: XmlLoader, cwd: string): PassSource | undefined {
  const { callerBase, location, text, node, checksAssertions } = request;
  if (request.isPackage) throw new Problem('it is given as a package');
  if ([location, text, node].filter((each) => each !== null).length !== 1) return undefined;
  const option = request.vendorOptions.map((name) => COMPILER_OPTIONS.exec(name)?.[1]).find(Boolean);
  if (option) throw new Problem(`it has the vendor option saxon:${option}`);
  const literals = Object.entries(request.staticParams).sort(([a], [b]) => (a < b ? -1 : 1));
  const staticParams = Object.fromEntries(
    literals.map(([name, literal]) => [name, literalAsXPath(literal, name.replace('Q{}', ''))]),
  );

  const givenBase = request.baseUri === null ? undefined : absoluteUri(request.baseUri, callerBase);
  if (location !== null) {
    const uri = moduleUri(loader.resolve(location, callerBase));
    // The engines differ on which of the two is then the base URI.
    if (givenBase && givenBase !== uri) throw new Problem('it has both a location and another base URI');
    return { uri, staticParams, checksAssertions };
  }
  const content = node?.text ?? (text as string);
  // An absolute base URI keeps its spelling, which static-base-uri() shows.
  const written = request.baseUri ?? (node?.baseUri || undefined);
  const baseUri = written === undefined || URL.canParse(written) ? written : absoluteUri(written, callerBase);
  if (!baseUri && SEES_BASE_URI.test(content)) {
    throw new Problem('it uses its base URI, but has none. Give it one in "stylesheet-base-uri"');
  }
  const file = generatedFileFor(content);
  const uri = absoluteUri(file, baseUri && isFileUri(baseUri) ? baseUri : fileToUri(cwd + path.sep));
  const given = { content, file, baseUri, isNode: node !== null, documentUri: node?.documentUri || undefined };
  return { uri, given, staticParams, checksAssertions };
}

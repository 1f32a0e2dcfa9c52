import { absoluteUri } from '../../xml/paths';

/**
 * A URI as SaxonJS will request it. It unescapes percent signs before it reads, so a folder `a%20b` arrives as `a b`.
 */
export function asRequested(uri: string): string {
  return absoluteUri(uri.replaceAll('%25', '%'), 'file:///');
}

/** Ends the URI of a file that is read as plain text. The encoding follows, if one is asked for. */
export const TEXT_QUERY = '?xslt-dap-text=';

/** One of the engine's messages about a read, with the URI as the user knows it and advice where we have some. */
export function readableReadError(message: string): string {
  const advice = 'Map it to a local file in a catalog, and name that in the "catalogs" attribute';
  return message
    .replace(/\?xslt-dap-text=[\w.%-]*/g, '')
    .replace(
      'Synchronous access to non-file resources is not allowed',
      `nothing is fetched from the network. ${advice}`,
    );
}

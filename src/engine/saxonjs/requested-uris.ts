import { absoluteUri } from '../../xml/paths';

/** The escapes that do not survive being unescaped and parsed as a URL, with what is left of each. */
const LOST_ESCAPES: Record<string, string> = { '%25': '%', '%5C': '/', '%09': '', '%0A': '', '%0D': '' };

/**
 * A URI as SaxonJS will request it. It unescapes a URI before it reads, so a folder `a%20b` arrives as `a b`, and a line
 * break is dropped.
 */
export function asRequested(uri: string): string {
  const unescaped = uri.replace(/%../g, (each) => LOST_ESCAPES[each.toUpperCase()] ?? each);
  return absoluteUri(unescaped, 'file:///');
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

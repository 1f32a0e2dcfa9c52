import { type FunctionCall, onCalls, rewriteCalls } from '../../../stylesheet/calls';
import type { Rewrite } from '../../../stylesheet/rewrite';
import type { Documents } from '../../../xml/documents';
import { stringLiteral } from '../../../xpath/ast';
import { FN } from '../../../xpath/names';
import { lookUp, lookUpService } from '../../runtime/lookup';
import { type CollectionMember, membersOf } from './collection-members';
import type { Redirects } from './redirects';

/**
 * Adds `collection()` and `uri-collection()` as Saxon on Java has them, since SaxonJS has no collections. We list the
 * members, and the engine's own functions read them.
 */
export function collections(documents: Documents, redirects: Redirects): Rewrite {
  const listed = new Map<string, CollectionMember[]>();
  const members = (href: string, base: string): CollectionMember[] => {
    const uri = documents.loader.resolve(href, base);
    if (!listed.has(uri)) listed.set(uri, membersOf(uri, documents));
    return listed.get(uri) as CollectionMember[];
  };
  /** Encodes a member for the rewritten call: the first letter of its kind, then its URI. */
  const entryOf = ({ uri, kind }: CollectionMember): string =>
    kind.charAt(0) + ((kind === 'xml' ? redirects.xmlUri(uri, uri) : redirects.textUri(uri, uri, '')) ?? uri);

  return {
    stylesheet: (stylesheet) => rewriteCalls(stylesheet, /collection/, rewriter),
    expression: (context) => onCalls(context, rewriter),
    services: {
      collectionUris: lookUpService((href, base) => joined(members(href, base).map(({ uri }) => uri))),
      collection: lookUpService((href, base) => joined(members(href, base).filter(isWanted).map(entryOf))),
    },
  };
}

const joined = (uris: string[]): string => uris.map((uri) => uri.replaceAll(' ', '%20')).join(' ');
const isWanted = (member: CollectionMember): boolean => !member.isSkipped?.();

function rewriter({ name, args, context, isStatic, startsPattern }: FunctionCall): string | undefined {
  if (args.length !== 1 || isStatic || startsPattern) return undefined;
  const listing = (service: string): string =>
    `(${args[0]})!tokenize(${lookUp(service, ".||''", stringLiteral(context.baseUri))})`;
  if (name === `Q{${FN}}uri-collection`) return `(${listing('collectionUris')}!resolve-uri(.))`;
  if (name !== `Q{${FN}}collection`) return undefined;
  const read = (reader: string): string => `${reader}(substring(.,2))`;
  const item = `if(starts-with(.,'x'))then ${read('doc')}else if(starts-with(.,'j'))then ${read('json-doc')}else ${read('unparsed-text')}`;
  return `(${listing('collection')}!(${item}))`;
}

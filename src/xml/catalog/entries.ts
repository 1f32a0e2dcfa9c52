import type { Place } from '../../problem';
import { percentEncode } from '../paths';
import { normalizePublicId } from '../syntax/public-id';

/** The entries of XML Catalogs 1.1, each with the attribute that it matches by and the one that it leads to. */
export const entryAttributes = {
  public: ['publicId', 'uri'],
  system: ['systemId', 'uri'],
  uri: ['name', 'uri'],
  rewriteSystem: ['systemIdStartString', 'rewritePrefix'],
  rewriteURI: ['uriStartString', 'rewritePrefix'],
  systemSuffix: ['systemIdSuffix', 'uri'],
  uriSuffix: ['uriSuffix', 'uri'],
  delegatePublic: ['publicIdStartString', 'catalog'],
  delegateSystem: ['systemIdStartString', 'catalog'],
  delegateURI: ['uriStartString', 'catalog'],
  nextCatalog: [undefined, 'catalog'],
} as const;

/** `doctype` and `entity` come from text catalogs. */
export type EntryKind = keyof typeof entryAttributes | 'doctype' | 'entity';

export interface CatalogEntry {
  kind: EntryKind;
  /** The id, prefix, suffix or name that the entry matches, after `normalizeKey`. */
  key: string;
  /** An absolute URI. */
  target: string;
  /** Whether a public id may win although there is a system id. */
  prefersPublic: boolean;
  place: Place;
}

export function normalizeKey(kind: EntryKind, key: string): string {
  if (kind === 'doctype' || kind === 'entity') return key;
  return kind === 'public' || kind === 'delegatePublic' ? normalizePublicId(key) : normalizeUri(key);
}

/** Normalises a URI for comparing (XML Catalogs 1.1, section 6.3), and turns Java's `file:/a` into `file:///a`. */
export function normalizeUri(uri: string): string {
  return uri
    .replace(/[^!-~]+|["<>\\^`{|}]/g, percentEncode)
    .replace(/%[\da-f]{2}/gi, (escaped) => escaped.toUpperCase())
    .replace(/^file:\/(?!\/)/, 'file:///');
}

const urnSeparators: Record<string, string> = { '+': ' ', ':': '//', ';': '::' };

/** The public id in a `urn:publicid:` URN (XML Catalogs 1.1, 6.4). */
export function unwrapUrn(uri: string): string | undefined {
  return /^urn:publicid:(.*)$/is
    .exec(uri)?.[1]
    ?.replace(/[+:;]|%(?:2[BF735]|3[ABF])/gi, (token) => urnSeparators[token] ?? decodeURIComponent(token));
}

/** Normalises a public id for comparing (XML Catalogs 1.1, section 6.2), and unwraps it if it is a URN. */
export function normalizePublicId(id: string): string {
  return unwrapUrn(id) ?? id.replace(/\s+/g, ' ').trim();
}

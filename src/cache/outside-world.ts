/** A start tag in a module as we serialize it. */
const START_TAG = /<[^\s<>!?/]+(?:\s+[^\s=]+="[^"]*")+/g;
/** An attribute that makes the compiler itself evaluate XPath. */
const STATIC_ATTRIBUTE = /[\s:](?:static|use-when|_[\w-]+)="/;

const NAMED_VARIABLE = /environment-variable\s*\(\s*'([\w.-]*)'\s*\)/g;
const ANYTHING_ELSE =
  /environment-variable|current-(date|time)|timezone|random-number|collection|unparsed-text|function-lookup|load-xquery-module|(doc|doc-available|document|transform)\s*[(#]/;

/**
 * The one rule for whether a compile, and all that was found out with it, may be used again. It gives the environment
 * variables that the compile reads beside its modules, or nothing if it may read what no cache key can hold.
 */
export function variablesReadBy(moduleTexts: string[]): string[] | undefined {
  const staticTags = moduleTexts
    .filter((text) => STATIC_ATTRIBUTE.test(text))
    .flatMap((text) => text.match(START_TAG) ?? [])
    .filter((tag) => STATIC_ATTRIBUTE.test(tag));
  if (staticTags.some((tag) => ANYTHING_ELSE.test(tag.replace(NAMED_VARIABLE, '')))) return undefined;
  return staticTags.flatMap((tag) => [...tag.matchAll(NAMED_VARIABLE)].map(([, name]) => name as string));
}

/** A start tag in a module as we serialize it. */
const START_TAG = /<[^\s<>!?/]+(?:\s+[^\s=]+="[^"]*")+/g;
/** An attribute that makes the compiler itself evaluate XPath. */
const STATIC_ATTRIBUTE = /[\s:](?:static|use-when|_[\w-]+)="/;

/** Environment variables are not among these, as SaxonJS, whose compiles are the ones that are kept, sees none. */
const OUTSIDE_READ =
  /current-(date|time)|timezone|random-number|collection|unparsed-text|function-lookup|load-xquery-module|(doc|doc-available|document|transform)\s*[(#]/;

/** The one rule for whether a compile, and all that was found out with it, may be used again. It errs towards no. */
export function readsOnlyModules(moduleTexts: string[]): boolean {
  return !moduleTexts
    .filter((text) => STATIC_ATTRIBUTE.test(text))
    .flatMap((text) => text.match(START_TAG) ?? [])
    .some((tag) => STATIC_ATTRIBUTE.test(tag) && OUTSIDE_READ.test(tag));
}

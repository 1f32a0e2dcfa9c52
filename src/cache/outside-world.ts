/** A start tag in a module as we serialize it. */
const START_TAG = /<[^\s<>!?/]+(?:\s+[^\s=]+="[^"]*")+/g;
/** An attribute that makes the compiler itself evaluate XPath. */
const STATIC_ATTRIBUTE = /[\s:](?:static|use-when|_[\w-]+)="/;

const ENVIRONMENT = /environment-variable/;
const ANYTHING_ELSE =
  /current-(date|time)|timezone|random-number|collection|unparsed-text|function-lookup|load-xquery-module|(doc|doc-available|document|transform)\s*[(#]/;

/** What a compile reads beside its modules: nothing, only environment variables, or what no cache key can hold. */
export type OutsideReads = 'nothing' | 'environment' | 'anything';

/** The one rule for whether a compile, and all that was found out with it, may be used again. It errs towards no. */
export function outsideReadsOf(moduleTexts: string[]): OutsideReads {
  const staticTags = moduleTexts
    .filter((text) => STATIC_ATTRIBUTE.test(text))
    .flatMap((text) => text.match(START_TAG) ?? [])
    .filter((tag) => STATIC_ATTRIBUTE.test(tag));
  if (staticTags.some((tag) => ANYTHING_ELSE.test(tag))) return 'anything';
  return staticTags.some((tag) => ENVIRONMENT.test(tag)) ? 'environment' : 'nothing';
}

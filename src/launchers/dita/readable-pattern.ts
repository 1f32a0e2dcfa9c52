const TOKEN = String.raw`[\w.-]+/[\w.-]+`;
const CLASS_TEST = String.raw`\[\s*(?:contains\s*\(\s*@class\s*,\s*(?:' (${TOKEN}) '|" (${TOKEN}) ")|contains-token\s*\(\s*@class\s*,\s*(?:'(${TOKEN})'|"(${TOKEN})"))\s*\)\s*\]`;
/** Matches a bare `*` with a class test, or a string literal, so that the literal's content stays as it is. */
const STRING_OR_STEP = new RegExp(String.raw`"[^"]*"|'[^']*'|(?<![@}]|[^:]:)\*\s*${CLASS_TEST}`, 'g');

/** Shows `*[contains(@class, ' task/step ')]` as `‹task/step›`. The brackets keep it from being read as a path. */
export function readablePattern(pattern: string): string {
  return withClassSteps(pattern, (token) => `‹${token}›`);
}

/** Replaces each step that picks elements by a token of `@class`. */
export function withClassSteps(xpath: string, replace: (token: string) => string): string {
  return xpath.replace(STRING_OR_STEP, (whole, ...groups: (string | undefined)[]) => {
    const token = groups.slice(0, 4).find((group) => group !== undefined);
    return token ? replace(token) : whole;
  });
}

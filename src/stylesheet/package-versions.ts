/** A package version (XSLT 3.0, 3.5.1): its numbers without trailing zeros, and then perhaps a name such as `beta`. */
interface Version {
  numbers: number[];
  name?: string;
}

/**
 * The index of the highest version that the `ranges` of an `xsl:use-package` allow, as that is the one that Saxon
 * takes. Returns -1 if they allow none.
 */
export function chosenVersion(ranges: string, versions: string[]): number {
  const allowed = versions
    .map((text, index) => ({ version: parse(text), index }))
    .filter(({ version }) => ranges.split(',').some((range) => isInRange(version, range.trim())));
  return allowed.sort((a, b) => compare(a.version, b.version)).at(-1)?.index ?? -1;
}

function isInRange(version: Version, range: string): boolean {
  if (range === '*') return true;
  if (range.endsWith('+')) return compare(version, parse(range.slice(0, -1))) >= 0;
  const [low = '', high] = range.split(/(?:^|\s+)to\s+/);
  if (high === undefined) return matches(version, low);
  const isBelow = compare(version, parse(high.replace(/\.\*$/, ''))) < 0;
  return compare(version, parse(low || '0')) >= 0 && (isBelow || matches(version, high));
}

/** `pattern` is a version, or the start of one followed by `.*`. */
function matches(version: Version, pattern: string): boolean {
  if (!pattern.endsWith('.*')) return compare(version, parse(pattern)) === 0;
  return parse(pattern.slice(0, -2)).numbers.every((number, index) => version.numbers[index] === number);
}

function parse(text: string): Version {
  const [digits = '', name] = text.trim().split(/-(.*)/);
  const numbers = digits.split('.').map(Number);
  while (numbers.length > 1 && numbers.at(-1) === 0) numbers.pop();
  return { numbers, name };
}

function compare(a: Version, b: Version): number {
  const differs = a.numbers.findIndex((number, index) => number !== b.numbers[index]);
  if (differs >= 0) return (a.numbers[differs] as number) - (b.numbers[differs] ?? -1);
  if (a.numbers.length < b.numbers.length) return -1;
  if (a.name === b.name) return 0;
  // A version with a name comes before the plain one, as a beta comes before the release.
  return b.name === undefined || (a.name !== undefined && a.name < b.name) ? -1 : 1;
}

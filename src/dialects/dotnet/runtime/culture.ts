/** The locale for a `lang` argument. An empty one means US English, whatever the machine's locale. */
export function localeFor(lang: string): string {
  if (lang === '') return 'en-US';
  if (/^[a-z]{2,3}(-[a-z0-9]{2,8})*$/i.test(lang) && Intl.Collator.supportedLocalesOf(lang).length > 0) return lang;
  throw new RangeError(`'${lang}' is not a supported language identifier.`);
}

/**
 * A key that sorts as on Windows and Mono, which ignore hyphens and apostrophes except to break a tie. So these move to
 * the end, each after a tab, which sorts before every visible character.
 */
export function sortKey(text: string): string {
  const marks = [...text.matchAll(/['-]/g)].map(({ 0: mark, index }) => `\t${1e6 - index}${mark === '-' ? 1 : 0}`);
  return text.replace(/['-]/g, '') + marks.join('');
}

const collators = new Map<string, Intl.Collator>();

/** `msxsl:string-compare`. The option `i` ignores case, and `u` puts upper case first. */
export function compareStrings(a: string, b: string, lang: string, options: string): number {
  if (!/^(i*|u*)$/.test(options)) throw new RangeError(`The string comparison options '${options}' are not valid.`);
  const key = `${lang} ${options}`;
  const collator =
    collators.get(key) ??
    new Intl.Collator(localeFor(lang), {
      sensitivity: options.includes('i') ? 'accent' : 'variant',
      caseFirst: options.includes('u') ? 'upper' : 'lower',
    });
  collators.set(key, collator);
  return Math.sign(collator.compare(sortKey(a), sortKey(b)));
}

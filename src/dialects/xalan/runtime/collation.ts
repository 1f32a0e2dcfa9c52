/** The characters of Java's default `Collator` in their order. Any other comes after them, by its code point. */
const PRIMARY = `_¯,;:!¡?¿/.´\`^¨~·¸'"«»()[]{}§¶©®@¤¢$£€¥*\\&#%+±÷×<=>¬|¦°µ0123456789¼½¾abcdðefghijklmnopqrstuvwxyz`;

/** Spaces, accents and dashes count only where all else is equal. */
const SECONDARY =
  ' \u00a0\r\t\n\u0301\u0300\u0306\u0302\u030c\u030a\u0308\u030b\u0303\u0307\u0304\u0327\u0328\u0323-\u00ad\u2010\u2011\u2012\u2013\u2014\u2212';

const EXPANSIONS: Record<string, string> = { æ: 'ae', Æ: 'AE', œ: 'oe', Œ: 'OE', ß: 'ss', þ: 'th', Þ: 'TH' };

/** A text whose code points sort as Java's `Collator` for English sorts `text`. */
export function collationKey(text: string, caseOrder: string): string {
  const levels = ['', '', ''];
  const weight = (number: number): string => number.toString(36).padStart(4, '0');
  for (const char of text.replace(/[æœßþ]/gi, (each) => EXPANSIONS[each] ?? each).normalize('NFD')) {
    const lower = char.toLowerCase();
    const [primary, secondary] = [PRIMARY.indexOf(lower), SECONDARY.indexOf(char)];
    if (secondary < 0) levels[0] += weight(primary < 0 ? PRIMARY.length + (char.codePointAt(0) as number) : primary);
    levels[1] += weight(secondary + 1);
    levels[2] += (char !== lower) === (caseOrder === 'upper-first') ? '0' : '1';
  }
  return levels.join(' ');
}

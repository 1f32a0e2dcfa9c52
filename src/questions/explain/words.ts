import { distance } from 'fastest-levenshtein';

const LISTED = 8;

/** XPath on one line, cut to a length. Its string literals stay as they are. */
export function brief(text: string, length = 60): string {
  const characters = [...text.replace(/("[^"]*"|'[^']*')|\s+/g, (_, literal) => literal ?? ' ').trim()];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : characters.join('');
}

export function listInWords(members: string[]): string {
  const more = members.length > LISTED ? ', …' : '';
  return members.slice(0, LISTED).join(', ') + more;
}

export function items(count: number): string {
  return count === 1 ? '1 item' : `${count} items`;
}

/** The candidate that `wanted` is most probably a misspelling of. Letter case costs nothing. */
export function nearest<Candidate>(
  wanted: string,
  candidates: Candidate[],
  textOf: (candidate: Candidate) => string,
): Candidate | undefined {
  const allowed = wanted.length > 5 ? 2 : wanted.length > 2 ? 1 : 0;
  const sorted = (text: string): string => [...text].sort().join('');
  const slips = (candidate: Candidate): number => {
    const [a, b] = [wanted.toLowerCase(), textOf(candidate).toLowerCase()] as const;
    const edits = distance(a, b);
    // Two swapped letters are one slip.
    return edits === 2 && sorted(a) === sorted(b) ? 1 : edits;
  };
  return candidates.filter((each) => slips(each) <= allowed).sort((a, b) => slips(a) - slips(b))[0];
}

import type { Case, UntouchedEngine } from './cases';
import type { Row, ShownStop } from './debugged';
import { Witness } from './witness/witness';

/** These say only that an accumulator does not apply to the node, which the stylesheet never claimed. */
const NOT_APPLICABLE = ['XTDE3362', 'XTTE3360'];

const codeOf = ({ text, type }: Row) => (type ? undefined : /^error: (?:Q\{.*?\})?(\S+)/.exec(text)?.[1]);

/**
 * The errors on show that the stylesheet does not itself have. A variable or an accumulator has an error if the
 * untouched engine raises the same one when asked for it at that place. Nothing else in a scope can have one.
 */
export async function foreignErrors(testCase: Case, stops: ShownStop[], engine: UntouchedEngine): Promise<string[]> {
  const errors = new Map<string, { row: Row; at: ShownStop[] }>();
  for (const stop of stops) {
    for (const row of stop.rows.filter(codeOf)) {
      const key = `${row.name} ${codeOf(row)}`;
      errors.set(key, { row: errors.get(key)?.row ?? row, at: [...(errors.get(key)?.at ?? []), stop] });
    }
  }

  const isOwn = async (row: Row, at: ShownStop[]) => {
    const code = codeOf(row) as string;
    if (!/^(\$|accumulator-)/.test(row.name) || (row.scope === 'Context' && NOT_APPLICABLE.includes(code)))
      return false;
    const witness = new Witness(testCase);
    const stop = at.find(({ place }) => witness.elementAt(place));
    if (stop) witness.askForError(stop.place, row.evaluateName ?? row.name);
    // No xsl:try catches an error in a global variable, so that one ends the run.
    const { reports, error } = await witness.run(engine);
    return (
      error?.endsWith(code) || [...reports.values()].flat().some((report) => report.get('error')?.endsWith(`${code}"`))
    );
  };
  const foreign: string[] = [];
  for (const { row, at } of errors.values()) {
    if (!(await isOwn(row, at))) foreign.push(`line ${at[0].place.line}: ${row.name} = ${row.text}`);
  }
  return foreign;
}

import fs from 'node:fs';
import type { Element } from 'slimdom';
import { namespacesAt, standardAttribute, xsltName } from '../../src/stylesheet/dom';
import { expandName } from '../../src/xpath/names';
import type { Case, UntouchedEngine } from './cases';
import type { Debugged, Row, ShownStop } from './debugged';
import { placeKey } from './witness/copy';
import { isEntered, isWithin, type Report, Witness } from './witness/witness';

/** With these, variables differ from run to run, or with the documents that messages create. */
const UNREPEATABLE = /generate-id|current-(date|time)|random-number-generator/;
/** These name the module and the line, which are others in the witness. */
const ABOUT_THE_MODULE = /^\$err:(module|line-number|description)$/;
const ALWAYS_REPORTED = /^(item|path|position|size|mode|current-group|regex-group)/;

export interface Comparison {
  /** How many values were held against the untouched engine's. */
  compared: number;
  wrong: string[];
}

/** Each stop must show what the untouched engine has at one of its visits of that place, and no visit serves twice. */
export async function compareValues(
  testCase: Case,
  { scopes: all, outcome }: Debugged,
  engine: UntouchedEngine,
): Promise<Comparison> {
  const comparison: Comparison = { compared: 0, wrong: [] };
  if (all.length === 0) return comparison;
  const witness = new Witness(testCase);
  const stops = all.filter(({ place }) => witness.elementAt(place));
  const files = new Set([testCase.stylesheet, ...all.map(({ place }) => place.file)]);
  const isRepeatable = ![...files].some((file) => UNREPEATABLE.test(fs.readFileSync(file, 'utf8')));
  const isComparable = (row: Row) =>
    hasValue(row) &&
    (row.scope === 'Context' || (isRepeatable && !!row.evaluateName && !ABOUT_THE_MODULE.test(row.name)));

  const asked = askAtEachPlace(witness, stops, isComparable);
  const { reports, error } = await witness.run(engine);
  for (const stop of stops) {
    const key = placeKey(stop.place);
    const element = witness.elementAt(stop.place) as Element;
    const rows = stop.rows.filter(
      (row) => isComparable(row) && (ALWAYS_REPORTED.test(row.name) || asked.get(key)?.includes(nameOf(row))),
    );
    const visits = reports.get(key) ?? [];
    // A variable that fails can do so earlier in the witness, if the engine is less lazy there.
    if (visits.length === 0 && error !== undefined && error === outcome.error) continue;
    // The witness reports from inside a branch, which is not entered when its test fails with an error.
    if (stop.isAtError && xsltName(element) === 'when') continue;
    const differences = (report: Report) => [...wrongRows(rows, report, element), ...missingRows(stop.rows, report)];
    const match = visits.findIndex((report) => differences(report).length === 0);
    const [nearest = [`the untouched engine does not come here${error ? `, and ends with ${error}` : ''}`]] =
      match < 0 ? visits.map(differences).sort((a, b) => a.length - b.length) : [[]];
    comparison.compared += rows.length;
    comparison.wrong.push(
      ...[...nearest, ...wrongLocals(stop.rows, element)].map((text) => `line ${stop.place.line}: ${text}`),
    );
    if (match >= 0 && !stopsTwice(element, key, stops)) visits.splice(match, 1);
  }
  comparison.wrong.push(...changingGlobals(all));
  return comparison;
}

/**
 * A stop at an error repeats an earlier one, and the root of a simplified stylesheet is a rule and an instruction.
 * Saxon may compute a variable anew where it is used, but not one with a message in it.
 */
function stopsTwice(element: Element, key: string, stops: ShownStop[]): boolean {
  const isSimplified = !xsltName(element) && standardAttribute(element, 'version') !== null;
  return (
    isSimplified ||
    isWithin(element.parentElement, 'variable') ||
    stops.some(({ isAtError, place }) => isAtError && placeKey(place) === key)
  );
}

const nameOf = (row: Row) => row.evaluateName ?? row.name;
const hasValue = ({ name, text, type }: Row) =>
  !!type || name === 'path' || (name === 'mode' && !text.startsWith('not available')) || text.startsWith('absent');

/** Gives what was asked by `placeKey`. A global is asked for at one place only, as it must be the same at all. */
function askAtEachPlace(witness: Witness, stops: ShownStop[], isComparable: (row: Row) => boolean) {
  const asked = new Map<string, string[]>();
  const globals = new Set<string>();
  for (const { place, rows } of stops) {
    const key = placeKey(place);
    if (asked.has(key)) continue;
    // Asking for a value that fails, or that is being computed, at any visit would end the run.
    const here = stops.filter((stop) => placeKey(stop.place) === key).flatMap((stop) => stop.rows);
    const failing = new Set(here.filter((row) => !hasValue(row)).map(nameOf));
    const wanted = rows.filter(
      (row) =>
        isComparable(row) &&
        !ALWAYS_REPORTED.test(row.name) &&
        !failing.has(nameOf(row)) &&
        !(row.scope === 'Globals' && globals.has(row.name)),
    );
    for (const { scope, name } of wanted) if (scope === 'Globals') globals.add(name);
    const names = [...new Set(wanted.map(nameOf))];
    asked.set(key, names);
    witness.ask(place, names);
  }
  return asked;
}

function wrongRows(rows: Row[], report: Report, element: Element): string[] {
  const isRight = ({ name, text }: Row, real: string) => {
    if (name === 'mode') return real === (text.startsWith('#') ? text : expandName(text, namespacesAt(element)));
    if (name === 'path') return text.replaceAll('[1]', '') === real.replaceAll('[1]', '');
    return name === 'item' && text.startsWith('absent') ? real === 'absent' : abbreviates(text, real);
  };
  return rows.flatMap((row) => {
    // The groups of an empty match are not reported.
    const unreported = row.name.startsWith('regex-group') ? '""' : undefined;
    const real = report.get(ALWAYS_REPORTED.test(row.name) ? row.name : nameOf(row)) ?? unreported;
    return real !== undefined && isRight(row, real) ? [] : `${row.name} shows ${row.text}, but is ${real ?? 'absent'}`;
  });
}

/** Whether `shown` is `real`, where each `…` may stand for anything. */
function abbreviates(shown: string, real: string): boolean {
  if (!shown.includes('…')) return shown === real.replaceAll('\n', '↵');
  const [first, ...pieces] = shown.replace(/[\s↵]+/g, ' ').split('…');
  const last = pieces.pop() as string;
  const whole = real.replace(/[\s↵]+/g, ' ');
  let at = whole.startsWith(first) ? first.length : -1;
  for (const piece of pieces) at = at < 0 || !whole.includes(piece, at) ? -1 : whole.indexOf(piece, at) + piece.length;
  return at >= 0 && whole.slice(at).endsWith(last);
}

/** Where there is no group or match, an engine gives an error or an empty value. */
function missingRows(rows: Row[], report: Report): string[] {
  return [...report]
    .filter(
      ([name, text]) => !['()', '""'].includes(text) && !rows.some((row) => [row.name, nameOf(row)].includes(name)),
    )
    .map(([name, text]) => `${name} is not shown, but is ${text}`);
}

/** Holds the names in Locals against the declarations that are in scope at the element. */
function wrongLocals(rows: Row[], element: Element): string[] {
  const declarations = isEntered(element) ? element.children.filter((child) => xsltName(child) === 'param') : [];
  for (let at = element; at.parentElement?.parentElement; at = at.parentElement) {
    // The variables of a try's body are not in scope in its catch.
    if (xsltName(at) === 'catch') continue;
    for (let before = at.previousElementSibling; before; before = before.previousElementSibling) {
      if (['variable', 'param'].includes(xsltName(before) ?? '')) declarations.push(before);
    }
  }
  const expanded = (name: string, at: Element) => expandName(name.trim(), namespacesAt(at));
  const shown = rows.filter(({ scope }) => scope === 'Locals').map((row) => expanded(nameOf(row).slice(1), element));
  return declarations
    .filter((each) => each.hasAttribute('name') && standardAttribute(each, 'use-when') === null)
    .map((each) => expanded(each.getAttribute('name') as string, each))
    .filter((name) => !shown.includes(name))
    .map((name) => `$${name} is in scope, but not shown`);
}

function changingGlobals(stops: ShownStop[]): string[] {
  const first = new Map<string, string>();
  return stops
    .flatMap(({ rows }) => rows.filter((row) => row.scope === 'Globals' && hasValue(row) && row.evaluateName))
    .flatMap((row) => {
      if (!first.has(nameOf(row))) first.set(nameOf(row), row.text);
      return first.get(nameOf(row)) === row.text ? [] : `${row.name} shows ${first.get(nameOf(row))}, then ${row.text}`;
    });
}

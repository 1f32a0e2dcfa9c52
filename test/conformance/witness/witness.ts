import path from 'node:path';
import type { Element } from 'slimdom';
import type { Place } from '../../../src/problem';
import { createXslt, declareNamespace, hasContent, namespacesAt, xsltName } from '../../../src/stylesheet/dom';
import { stringLiteral } from '../../../src/xpath/ast';
import { ERR, expandName } from '../../../src/xpath/names';
import type { Case, UntouchedEngine } from '../cases';
import { placeKey, StylesheetCopy, WITNESS } from './copy';

const set = (names: string) => new Set(names.split(' '));
/** A stop at one of these comes when it has been entered. */
const ENTERED = set(
  'accumulator-rule catch fallback function key matching-substring merge-action non-matching-substring ' +
    'on-completion on-empty on-non-empty otherwise template when',
);

/** What the untouched engine had at one visit of a place, by the names of the Variables view. */
export type Report = Map<string, string>;

/** A copy of a case's stylesheet that tells, by `xsl:message` on the untouched engine, what it has at chosen places. */
export class Witness {
  private readonly copy: StylesheetCopy;

  constructor(private readonly testCase: Case) {
    this.copy = new StylesheetCopy(testCase.stylesheet, path.join(testCase.folder, '..', 'witness'));
  }

  /** Nothing for a place where no instruction can be added, such as text, a sort key, or a global with `select`. */
  elementAt(place: Place): Element | undefined {
    const element = this.copy.elementAt(place);
    if (!element || xsltName(element.parentElement) === 'attribute-set') return undefined;
    if (['sort', 'merge-key', 'with-param'].includes(xsltName(element) ?? '')) return undefined;
    return isGlobal(element) && !hasContent(element) ? undefined : element;
  }

  /** Asks for the context and for these variables or calls, each time that the run comes to the place. */
  ask(place: Place, expressions: string[]): void {
    const element = this.elementAt(place) as Element;
    insert(element, reportCall(element, placeKey(place), expressions, expressions.map(selectAt(element))));
  }

  askInEveryTemplate(): void {
    for (const [key, element] of this.copy.elements()) {
      if (xsltName(element) === 'template') insert(element, reportCall(element, key, [], []));
    }
  }

  /** Asks with which error a variable or call fails at the place. The report has its code as `error`. */
  askForError(place: Place, expression: string): void {
    const element = this.elementAt(place) as Element;
    const attempt = createXslt(element, 'try', { version: '3.0' });
    const handler = createXslt(element, 'catch');
    handler.append(reportCall(element, placeKey(place), ['error'], [`string($Q{${ERR}}code)`]));
    // The value is computed in a test, as Saxon only warns of an error in the content of a message.
    const test = createXslt(element, 'if', { test: `witness:text(${selectAt(element)(expression)}, 0)` });
    // SaxonJS cannot parse a call of Q{uri}text.
    declareNamespace(test, 'witness', WITNESS);
    test.append(createXslt(element, 'message'));
    attempt.append(test, handler);
    insert(element, attempt);
  }

  /** The reports by `placeKey`, and the error that ended the run. */
  async run(engine: UntouchedEngine): Promise<{ reports: Map<string, Report[]>; error?: string }> {
    this.addModeRules();
    const { messages, error } = await engine.run({ ...this.testCase, stylesheet: this.copy.write() });
    const reports = new Map<string, Report[]>();
    for (const message of messages.filter((text) => text.startsWith('witness['))) {
      const [key, rows] = JSON.parse(message.slice('witness'.length).replace(/\p{Cc}/gu, jsonEscape));
      if (!reports.has(key)) reports.set(key, []);
      reports.get(key)?.push(new Map(rows));
    }
    return { reports, error };
  }

  /** No function gives the current mode, so each mode gets a rule that answers with its name. */
  private addModeRules(): void {
    const { main } = this.copy;
    if (xsltName(main) === 'package') main.setAttribute('declared-modes', 'no');
    const match = `.[. instance of Q{http://www.w3.org/2001/XMLSchema}string][. eq '${WITNESS}']`;
    for (const mode of ['#unnamed', ...this.copy.modes()]) {
      const rule = main.appendChild(createXslt(main, 'template', { version: '3.0', match, mode, priority: '1000000' }));
      rule.append(createXslt(main, 'sequence', { select: `['mode', ${stringLiteral(mode)}]` }));
    }
  }
}

export const isEntered = (element: Element) =>
  ENTERED.has(xsltName(element) ?? '') || isGlobal(element) || xsltName(element.parentElement) === 'fork';

/** Saxon leaves some control characters unescaped in JSON. */
const jsonEscape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

const isGlobal = (element: Element) =>
  ['variable', 'param'].includes(xsltName(element) ?? '') && !element.parentElement?.parentElement;

/** Whether the element is, or is inside, an XSLT element of this name. */
export const isWithin = (element: Element | null, name: string): boolean =>
  element !== null && (xsltName(element) === name || isWithin(element.parentElement, name));

/** A report can stand outside the element that declares a variable's prefix. */
const selectAt = (element: Element) => (expression: string) =>
  expression.startsWith('$') ? `$${expandName(expression.slice(1), namespacesAt(element))}` : expression;

function reportCall(element: Element, key: string, names: string[], selects: string[]): Element {
  const call = createXslt(element, 'call-template', { version: '3.0', name: `Q{${WITNESS}}report` });
  const params = {
    place: stringLiteral(key),
    names: `(${names.map(stringLiteral)})`,
    values: `[${selects}]`,
    'in-function': `${isWithin(element, 'function')}()`,
  };
  for (const [name, select] of Object.entries(params)) call.append(createXslt(element, 'with-param', { name, select }));
  return call;
}

function insert(element: Element, instruction: Element): void {
  if (!isEntered(element)) {
    element.before(instruction);
    return;
  }
  const select = element.getAttribute('select');
  element.removeAttribute('select');
  if (select !== null) element.append(createXslt(element, 'sequence', { select }));
  const leading = element.children.findLast((child) => ['param', 'context-item'].includes(xsltName(child) ?? ''));
  element.insertBefore(instruction, leading ? leading.nextSibling : element.firstChild);
}

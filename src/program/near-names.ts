import type { Element } from 'slimdom';
import type { Failure } from '../engine/engine';
import { nearMiss } from '../launch/attribute-group';
import type { Place } from '../problem';
import { elementsIn, xsltChildren, xsltName } from '../stylesheet/dom';
import type { Stylesheet } from '../stylesheet/model';
import { STANDARD_FUNCTIONS } from '../xpath/standard-functions';

interface Kind {
  /** Finds the wrong name in either engine's message, without its namespace. */
  wording: RegExp;
  /** The names that would be right at an element, as they are written. */
  known(element: Element, declared: (...kinds: string[]) => Element[]): (Element | string)[];
  shown?(name: string): string;
}

const NAME = String.raw`\$?"?(?:Q?\{[^}]*\}|[^\s:"]+:)?([\p{L}_][\p{L}\p{N}_.-]*)`;
const after = (words: string): RegExp => new RegExp(`.*\\b(?:${words}) ${NAME}`, 'isu');

const KINDS: Record<string, Kind> = {
  XPST0008: {
    wording: after('variable(?! in )|variable in XPath expression:'),
    known: (element, declared) => [...localsAt(element), ...declared('variable', 'param')],
    shown: (name) => `$${name}`,
  },
  XPST0017: {
    wording: new RegExp(`(?:Unknown (?:system )?function|function named) ${NAME}`, 'u'),
    known: (_, declared) => [...declared('function'), ...STANDARD_FUNCTIONS],
    shown: (name) => `${name}()`,
  },
  XTSE0650: { wording: after('named template|template named'), known: (_, declared) => declared('template') },
  XTSE0680: {
    wording: after('parameter'),
    known(element, declared) {
      const call = xsltName(element) === 'with-param' ? element.parentElement : element;
      const called = declared('template').filter((each) => each.getAttribute('name') === call?.getAttribute('name'));
      return called.flatMap((template) => xsltChildren(template, 'param'));
    },
  },
  XTSE0710: { wording: after('attribute.set(?: named)?'), known: (_, declared) => declared('attribute-set') },
};

/** For an error about an undeclared name, a declared one that was probably meant. */
export function nearName({ code = '', message }: Failure, place: Place, stylesheet: Stylesheet): string | undefined {
  const kind = Object.hasOwn(KINDS, code) ? KINDS[code] : undefined;
  const wrong = kind?.wording.exec(message)?.[1];
  // Any short name is near any other.
  if (!kind || !wrong || wrong.length < 3) return undefined;
  const declared = (...kinds: string[]): Element[] =>
    stylesheet.declarations.map((each) => each.element).filter((each) => kinds.includes(xsltName(each) ?? ''));
  const written = elementsOnLine(place, stylesheet)
    .flatMap((element) => kind.known(element, declared))
    .flatMap((each) =>
      typeof each === 'string' ? each : stylesheet.places.has(each) ? (each.getAttribute('name')?.trim() ?? []) : [],
    );
  const byLocalName = new Map(written.map((name) => [name.replace(/.*[:}]/, ''), name]));
  // Where the name itself is declared, the mistake is another, such as the number of arguments.
  const meant = byLocalName.has(wrong) ? undefined : byLocalName.get(nearMiss(wrong, [...byLocalName.keys()]) ?? '');
  return meant && (kind.shown?.(meant) ?? meant);
}

/** The engine tells only the line. */
function elementsOnLine({ file, line }: Place, { modules, places }: Stylesheet): Element[] {
  const isOnLine = (element: Element): boolean =>
    places.get(element)?.file === file && places.get(element)?.line === line;
  return modules.flatMap(({ root }) => elementsIn(root)).filter(isOnLine);
}

function localsAt(element: Element): Element[] {
  const locals: Element[] = [];
  for (let at: Element | null = element; at?.parentElement?.parentElement; at = at.parentElement) {
    for (let before = at.previousElementSibling; before; before = before.previousElementSibling) {
      if (['variable', 'param'].includes(xsltName(before) ?? '')) locals.push(before);
    }
  }
  return locals;
}

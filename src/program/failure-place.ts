import type { Element } from 'slimdom';
import type { Failure } from '../engine/engine';
import { type Place, Problem } from '../problem';
import { elementsIn, xsltName } from '../stylesheet/dom';
import { xpathIn } from '../stylesheet/expressions';
import type { Stylesheet } from '../stylesheet/model';
import { parseXPath } from '../xpath/parser';
import type { ModuleOutline, Outline } from './outline';

/** Places for texts in which each element of each module has a line of its own, so that a line identifies it. */
export interface OwnLines {
  places: Stylesheet['places'];
  /** The place of the element that has this line, or of the user's element around it. */
  placeOf(line: number | undefined): Place | undefined;
}

export function ownLinesFor({ modules, places: real }: Stylesheet): OwnLines {
  const elements = modules.flatMap(({ root }) => elementsIn(root));
  const places: Stylesheet['places'] = new WeakMap();
  for (const [index, element] of elements.entries()) {
    const line = index + 1;
    places.set(element, { file: '', line, column: 1, endLine: line, endColumn: 1, closeLine: line });
  }
  const around = (element: Element | null | undefined): Place | undefined =>
    element ? (real.get(element) ?? around(element.parentElement)) : undefined;
  return { places, placeOf: (line = 0) => around(elements[line - 1]) };
}

function decoded(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** The modules that an engine's name for one can mean. SaxonJS gives only the end of the base URI. */
export function modulesNamed({ modules }: Outline, name: string | undefined): ModuleOutline[] {
  if (name === undefined) return [];
  const end = `/${decoded(name).replace(/^file:\/*/, '')}`;
  const isNamed = (uri: string): boolean => decoded(uri).endsWith(end);
  return modules.filter(({ uri, baseUri }) => isNamed(uri) || isNamed(baseUri));
}

/** The start tags that a failure's module and line can mean, at most one in a module. */
export function placesOf(outline: Outline, failure: Failure): Place[] {
  return modulesNamed(outline, failure.module).flatMap((module) => tagAt(module, failure.line) ?? []);
}

/** The place of a static error, if what the engine has said leaves no doubt. */
export function surePlaceOf(stylesheet: Stylesheet, outline: Outline, failure: Failure): Place | undefined {
  const { expression, isLineLoose } = failure;
  const uris = modulesNamed(outline, failure.module).map(({ uri }) => uri);
  const elements = stylesheet.modules.flatMap(({ uri, root }) =>
    expression && uris.includes(uri) ? elementsIn(root) : [],
  );
  const quoting = elements.filter((element) =>
    xpathIn(element).some(({ source }) => source.includes(expression as string)),
  );
  const places = isLineLoose ? quoting.map((element) => stylesheet.places.get(element)) : placesOf(outline, failure);
  return places.length === 1 ? places[0] : undefined;
}

/**
 * For a failure without a line: the element that its message starts with, if only one has that name. SaxonJS gives none for
 * a wrong type, which is then looked for in the `as` attributes.
 */
export function placeNamedIn({ modules, places }: Stylesheet, { message, code }: Failure): Place | undefined {
  const written = modules.flatMap(({ root }) => elementsIn(root)).filter((each) => xsltName(each) && places.has(each));
  const name = /^(?:\w+:)?([\w-]+) /.exec(message)?.[1];
  const named = written.filter((each) => xsltName(each) === name);
  const unknown = /(?:type|prefix) '?(?:Q\{\})?([\w.:-]+)/.exec(message)?.[1];
  const isWrong = (type: string): boolean =>
    code === 'XPST0003'
      ? !parseXPath(`. treat as ${type}`)
      : (type.match(/[\w.:-]+/g) ?? []).some((word) => word === unknown || word.startsWith(`${unknown}:`));
  const element = named.length === 1 ? named[0] : written.find((each) => isWrong(each.getAttribute('as') ?? 'item()'));
  return element && places.get(element);
}

function tagAt({ file, tags }: ModuleOutline, line: number | undefined): Place | undefined {
  if (line === undefined) return undefined;
  const tag = tags.find(([, , last]) => last === line) ?? tags.find(([first, , last]) => first <= line && line <= last);
  return tag && { file, line: tag[0], column: tag[1] };
}

export function problemOf({ message, code }: Failure, place: Place | undefined): Problem {
  return new Problem(message, { code, place });
}

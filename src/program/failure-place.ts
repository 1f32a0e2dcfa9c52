import type { Element } from 'slimdom';
import type { Failure } from '../engine/engine';
import { type Place, Problem } from '../problem';
import { elementsIn, xsltName } from '../stylesheet/dom';
import type { Stylesheet } from '../stylesheet/model';
import type { ModuleOutline, Outline } from './outline';

/** A number of lines greater than any module has, by which `Build.texts` can shift the modules apart. */
export function linesPerModule({ modules, places }: Stylesheet): number {
  return 1 + Math.max(...modules.map(({ root }) => places.get(root)?.closeLine ?? 0));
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

/** The place of a failure in texts whose lines were shifted by `span` for each module. */
export function shiftedPlaceOf({ modules }: Outline, span: number, { line = 0 }: Failure): Place | undefined {
  const module = modules[Math.floor(line / span)];
  return module && tagAt(module, line % span);
}

/** For a failure without a line: the element that its message starts with, if only one has that name. */
export function placeNamedIn({ modules, places }: Stylesheet, { message }: Failure): Place | undefined {
  const name = /^(?:\w+:)?([\w-]+) /.exec(message)?.[1];
  const named = modules
    .flatMap(({ root }) => elementsIn(root))
    .filter((each) => name && xsltName(each) === name && places.has(each));
  return named.length === 1 ? places.get(named[0] as Element) : undefined;
}

function tagAt({ file, tags }: ModuleOutline, line: number | undefined): Place | undefined {
  if (line === undefined) return undefined;
  const tag = tags.find(([, , last]) => last === line) ?? tags.find(([first, , last]) => first <= line && line <= last);
  return tag && { file, line: tag[0], column: tag[1] };
}

export function problemOf({ message, code }: Failure, place: Place | undefined): Problem {
  return new Problem(message, { code, place });
}

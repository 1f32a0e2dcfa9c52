import type { Element } from 'slimdom';
import type { Ending } from '../engine/engine';
import type { Place } from '../problem';
import {
  baseUriAt,
  elementsIn,
  expandedNameOf,
  isStatic,
  namespacesAt,
  standardAttribute,
  xsltChildren,
  xsltName,
} from '../stylesheet/dom';
import { holderAsWritten, mentions, xpathIn } from '../stylesheet/expressions';
import type { Module, Stylesheet, TopLevel } from '../stylesheet/model';
import type { ResultFormat } from '../stylesheet/output-definitions';
import { outputDefinitions, UNNAMED } from '../stylesheet/output-definitions';
import type { Namespaces } from '../xpath/names';

/** What a launch needs to know of its stylesheet, beside the probes. It is plain data, so that it can be cached. */
export interface Outline {
  /** All modules, the main one first. */
  modules: ModuleOutline[];
  /** The XSLT version of the main module. `namespaces` are also those of the main module. */
  version: string | null;
  namespaces: Namespaces;
  /** Whether each global parameter is static. All names are `Q{uri}local`. */
  params: Record<string, boolean>;
  templateNames: string[];
  /** Whether it calls `json-to-xml` on its source, as the maps of Logic Apps do. */
  parsesSourceAsJson: boolean;
  /** The output definition that has no name. */
  output?: ResultFormat;
  outputPlace?: Place;
  /** The mappings of all character maps, by rising precedence. */
  characters: [character: string, replacement: string][];
}

export interface ModuleOutline {
  uri: string;
  baseUri: string;
  file: string;
  generatedText?: string;
  /** The start tags that stand in this file. */
  tags: [line: number, column: number, endLine: number][];
}

const JSON_OF_ROOT = /json-to-xml\((string\()?\/\*?[,)]|\(\/\)=>(fn:)?json-to-xml/;
const JSON_OF_CONTEXT = new RegExp(`${JSON_OF_ROOT.source}|json-to-xml\\((string\\()?\\.[,)]`);

const isBinding = (element: Element): boolean => ['variable', 'param'].includes(xsltName(element) ?? '');

export function outlineOf(stylesheet: Stylesheet): Outline {
  // Of a used package, the launch sees only the templates and the parameters that are not static.
  const isSeen = ({ element, module }: TopLevel): boolean =>
    !module.package || xsltName(element) === 'template' || (xsltName(element) === 'param' && !isStatic(element));
  const seen = stylesheet.declarations.filter(isSeen).map(({ element }) => element);
  const declared = (kind: string): Element[] => seen.filter((element) => xsltName(element) === kind);
  const { root } = stylesheet.modules[0];
  return {
    modules: stylesheet.modules.map((module) => moduleOutline(module, stylesheet)),
    version: standardAttribute(root, 'version'),
    namespaces: namespacesAt(root),
    params: Object.fromEntries(declared('param').map((param) => [expandedNameOf(param), isStatic(param)])),
    templateNames: declared('template')
      .filter((template) => template.hasAttribute('name'))
      .map(expandedNameOf),
    parsesSourceAsJson: seen.some(parsesSourceAsJson),
    output: outputDefinitions(stylesheet).get(UNNAMED),
    outputPlace: declared('output')
      .flatMap((each) => (each.hasAttribute('name') ? [] : (stylesheet.places.get(each) ?? [])))
      .at(-1),
    characters: declared('character-map')
      .flatMap((map) => xsltChildren(map, 'output-character'))
      .map((mapping) => [mapping.getAttribute('character') ?? '', mapping.getAttribute('string') ?? '']),
  };
}

function parsesSourceAsJson(declaration: Element): boolean {
  const isOnSource = isBinding(declaration) || declaration.getAttribute('match')?.trim() === '/';
  const call = isOnSource ? JSON_OF_CONTEXT : JSON_OF_ROOT;
  const holders = elementsIn(declaration)
    .filter((each) => mentions(each, /json-to-xml/))
    .flatMap(xpathIn);
  return holders.some((holder) => call.test(holderAsWritten(holder).source.replace(/\s/g, '')));
}

function moduleOutline({ uri, file, generatedText, root }: Module, { places }: Stylesheet): ModuleOutline {
  const tags: ModuleOutline['tags'] = [];
  for (const element of elementsIn(root)) {
    const place = places.get(element);
    if (place?.file === file) tags.push([place.line, place.column, place.endLine]);
  }
  return { uri, baseUri: baseUriAt(root, uri), file, generatedText, tags };
}

/** How the principal result is to be written. */
export function resultFormat({ encoding, format }: Ending, { output: declared }: Outline): ResultFormat {
  const isDeclared = encoding === undefined || encoding.toLowerCase() === declared?.encoding?.toLowerCase();
  return format ?? (isDeclared ? { ...declared } : { encoding });
}

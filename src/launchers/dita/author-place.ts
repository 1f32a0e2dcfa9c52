import path from 'node:path';
import type { Element } from 'slimdom';
import { type Place, Problem } from '../../problem';
import { fileExists, fileToUri, type XmlLoader } from '../../xml';
import { toPath } from './toolkit-files';

interface Authored {
  element: Element;
  place: Place;
}

/** A file's elements, grouped by name. It is undefined for a file that is not XML, such as a Markdown topic. */
type Elements = Map<string, Authored[]> | undefined;

const filesByLoader = new WeakMap<XmlLoader, Map<string, Elements>>();

/**
 * Where the author wrote a preprocessed element. `xtrf` names the file. `xtrc` is `step:3` for its third `step`,
 * and since DITA-OT 1.6 goes on with the line and column just past the start tag: `step:3;11:13`.
 */
export function authorPlace(xtrf: string, xtrc: string, loader: XmlLoader): Place | undefined {
  const file = toPath(xtrf);
  const [, name, count, line] = /^(.+?):(\d+)(?:;(-?\d+):-?\d+)?$/.exec(xtrc) ?? [];
  if (!file || !name || !path.isAbsolute(file)) return undefined;
  const recordedLine = Number(line) > 0 ? Number(line) : undefined;

  const elements = elementsOf(file, loader);
  if (!elements)
    return recordedLine && fileExists(loader.inputs, fileToUri(file))
      ? { file, line: recordedLine, column: 1 }
      : undefined;
  const place = elements.get(name)?.[Number(count) - 1]?.place;
  return place && { file: place.file, line: place.line, column: place.column };
}

/** The element whose start tag begins at a place in an author's file. */
export function authorElement({ file, line, column }: Place, loader: XmlLoader): Element | undefined {
  const isAt = ({ place }: Authored): boolean => place.file === file && place.line === line && place.column === column;
  return [...(elementsOf(file, loader)?.values() ?? [])].flat().find(isAt)?.element;
}

function elementsOf(file: string, loader: XmlLoader): Elements {
  const files = filesByLoader.get(loader) ?? new Map<string, Elements>();
  filesByLoader.set(loader, files);
  if (!files.has(file)) files.set(file, readElements(file, loader));
  return files.get(file);
}

function readElements(file: string, loader: XmlLoader): Elements {
  const byName = new Map<string, Authored[]>();
  try {
    const tree = loader.loadTree(fileToUri(file));
    for (const element of tree.document.getElementsByTagName('*')) {
      const sameName = byName.get(element.nodeName) ?? [];
      byName.set(element.nodeName, sameName);
      sameName.push({ element, place: tree.placeOf(element) });
    }
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
  return byName;
}

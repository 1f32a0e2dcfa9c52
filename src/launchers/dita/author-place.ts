import path from 'node:path';
import { isFile } from '../../files';
import { type Place, Problem } from '../../problem';
import { fileToUri, type PlacedElement, type XmlLoader } from '../../xml';
import { toPath } from './toolkit-files';

/** A file's elements, grouped by name. It is undefined for a file that is not XML, such as a Markdown topic. */
type Elements = Map<string, PlacedElement[]> | undefined;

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
  if (!elements) return recordedLine && isFile(file) ? { file, line: recordedLine, column: 1 } : undefined;
  const element = elements.get(name)?.[Number(count) - 1];
  return element && { file: element.file, line: element.line, column: element.column };
}

function elementsOf(file: string, loader: XmlLoader): Elements {
  const files = filesByLoader.get(loader) ?? new Map<string, Elements>();
  filesByLoader.set(loader, files);
  if (!files.has(file)) files.set(file, readElements(file, loader));
  return files.get(file);
}

function readElements(file: string, loader: XmlLoader): Elements {
  const byName = new Map<string, PlacedElement[]>();
  try {
    for (const element of loader.elementPlaces(fileToUri(file))) {
      const sameName = byName.get(element.name) ?? [];
      byName.set(element.name, sameName);
      sameName.push(element);
    }
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
  return byName;
}

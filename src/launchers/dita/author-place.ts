import path from 'node:path';
import type { Place } from '../../problem';
import { fileExists, fileToUri, type XmlLoader } from '../../xml';
import { AuthoredFiles } from './authored-files';
import { toPath } from './toolkit-files';

const filesByLoader = new WeakMap<XmlLoader, AuthoredFiles>();

/**
 * Where the author wrote a preprocessed element. `xtrf` names the file. `xtrc` is `step:3` for its third `step`,
 * and since DITA-OT 1.6 goes on with the line and column just past the start tag: `step:3;11:13`.
 */
export function authorPlace(xtrf: string, xtrc: string, loader: XmlLoader): Place | undefined {
  const files = filesByLoader.get(loader) ?? new AuthoredFiles(loader);
  filesByLoader.set(loader, files);
  const element = files.stamped(xtrf, xtrc);
  if (element) return files.placeOf(element);
  const file = toPath(xtrf);
  const line = Number(/;(\d+):-?\d+$/.exec(xtrc)?.[1]);
  const isOtherFormat =
    file && path.isAbsolute(file) && !files.rootOf(file) && fileExists(loader.inputs, fileToUri(file));
  return isOtherFormat && line > 0 ? { file, line, column: 1 } : undefined;
}

import path from 'node:path';
import { foldersUpFrom, isFile } from './files';

const root = foldersUpFrom(__dirname).find((folder) => isFile(path.join(folder, 'package.json'))) as string;

/** A file of this package. It is found alike from the source, under tests, and from any compiled copy. */
export function packagePath(...segments: string[]): string {
  return path.join(root, ...segments);
}

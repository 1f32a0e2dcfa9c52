import fs from 'node:fs';
import path from 'node:path';

/** The search ends after this many folders, the nearest to the top first, so that F5 never waits long. */
const MOST_FOLDERS = 5000;
const SKIPPED = /^(\..*|node_modules)$/;

/** The files with one of these extensions below some folders. Links to folders are not followed. */
export async function filesBelow(tops: string[], extensions: string[]): Promise<string[]> {
  const folders = [...tops];
  const files: string[] = [];
  for (const folder of folders) {
    for (const entry of await fs.promises.readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const file = path.join(folder, entry.name);
      if (!entry.isDirectory() && hasExtension(file, extensions)) files.push(file);
      else if (entry.isDirectory() && !SKIPPED.test(entry.name) && folders.length < MOST_FOLDERS) folders.push(file);
    }
  }
  return files;
}

export const hasExtension = (file: string, extensions: string[]): boolean =>
  extensions.includes(path.extname(file).slice(1).toLowerCase());

import fs from 'node:fs';
import path from 'node:path';
import { isFile, isInside } from '../../../files';
import { type BuildStep, withFilesMoved } from './steps';

/** A file that a step would read, and the copy that recorder/SpareCopies.java took when the build reached that step. */
export interface SpareCopy {
  file: string;
  copy: string;
}

/**
 * Makes up for the files that the build deleted before it ended, such as a page header that Ant generated. One from the
 * build's own `folder` is put back. For any other, the steps get the copy. Copies that are not needed are removed.
 */
export function replaceDeletedFiles(steps: BuildStep[], spares: SpareCopy[], folder: string): BuildStep[] {
  const replacements = new Map<string, string>();
  for (const { file, copy } of spares) {
    if (isFile(file)) fs.rmSync(path.dirname(copy), { recursive: true });
    else if (isInside(file, folder)) fs.cpSync(copy, file);
    else replacements.set(file, copy);
  }
  return steps.map((step) => withFilesMoved(step, (file) => replacements.get(path.normalize(file))));
}

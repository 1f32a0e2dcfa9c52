import fs from 'node:fs';
import path from 'node:path';
import { entriesOf, isFile } from '../../../files';
import { readJob } from '../job';
import { type BuildStep, withFilesMoved } from './steps';

/**
 * Copies a kept temp folder's lists and maps into a stand-in. A build empties its temp folder, so it must never learn
 * where the kept one is.
 */
export function fillStandIn(keptTemp: string, standIn: string): void {
  const lists = entriesOf(keptTemp).filter((file) => /\.(job\.xml|list|properties|ditaval)$/.test(file));
  const maps = readJob(keptTemp).files.flatMap((file) => (file.kind === 'map' ? [file.preprocessed] : []));
  for (const file of [...lists, ...maps].filter(isFile)) {
    const relative = path.relative(keptTemp, file);
    if (!relative.startsWith('..')) fs.cpSync(file, path.join(standIn, relative), { dereference: true });
  }
}

/** A copy of the step in which paths into the stand-in point into the kept temp folder instead. */
export function movedTo(keptTemp: string, standIn: string, step: BuildStep): BuildStep {
  return withFilesMoved(step, (file) => (file.startsWith(standIn) ? keptTemp + file.slice(standIn.length) : undefined));
}

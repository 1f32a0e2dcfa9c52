import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { entriesOf, isFile } from '../../../files';
import { readJob } from '../job';
import { toPath } from '../toolkit-files';
import type { BuildStep } from './steps';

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
  const moved = (value: string): string => {
    const file = toPath(value);
    if (!file?.startsWith(standIn)) return value;
    const kept = keptTemp + file.slice(standIn.length);
    return file === value ? kept : pathToFileURL(kept).href.replace('file:///', 'file:/');
  };
  const params = Object.fromEntries(Object.entries(step.params).map(([name, value]) => [name, moved(value)]));
  return { ...step, params, file: step.file && moved(step.file) };
}

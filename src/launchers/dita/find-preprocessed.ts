import path from 'node:path';
import { isFile, statOf, textOf } from '../../files';
import { displayPath, Problem } from '../../problem';
import { fileKey } from '../../xml';
import type { DitaHost } from './host';
import type { Job, JobFile } from './job';
import { toPath } from './toolkit-files';

export interface Search {
  job: Job;
  /**
   * Where the root map is now. That can differ from `job.input`, as a kept temp folder may come from another machine.
   */
  input: string;
  cwd: string;
  /** The toolkit's messages, which may tell why a file is missing. */
  warnings: string[];
}

/** Finds what preprocessing made of the author's file `xml`. `xml` may also name the preprocessed file itself. */
export function findPreprocessed(xml: string, search: Search, host: DitaHost): JobFile {
  const { job, cwd } = search;
  const name = displayPath(xml, cwd);
  const isXml = sameFileAs(xml, search);
  const present = job.files.filter((file) => file.kind !== 'other' && isFile(file.preprocessed));
  const named = present.find((file) => fileKey(file.preprocessed) === fileKey(xml));
  if (named) return named;

  const copies = present.filter((file) => isXml(file.source));
  const pages = copies.filter((file) => !file.resourceOnly);
  const sameName = pages.find((file) => path.parse(file.preprocessed).name === path.parse(xml).name);
  const found = sameName ?? pages[0] ?? present.find((file) => isPageHolding(file, isXml)) ?? copies[0];
  if (!found) throw notInMap(xml, search);

  if (found.resourceOnly) host.warn(`${name} is only a resource in this map: the build makes no page of it.`);
  else if (!isXml(found.source)) host.log(`The build puts ${name} into ${found.preprocessed}`);
  const others = pages.filter((file) => file !== found).map((file) => file.preprocessed);
  if (others.length > 0)
    host.log(`The build makes more pages of ${name}. To debug one, set xml to ${others.join(' or ')}`);
  if ((statOf(xml)?.mtimeMs ?? 0) > (statOf(job.listing)?.mtimeMs ?? 0)) {
    host.warn(
      `${name} is newer than ${found.preprocessed}, which the run reads: content and places may be out of date.`,
    );
  }
  return found;
}

function sameFileAs(xml: string, { job, input }: Search): (source: string) => boolean {
  const real = fileKey(xml);
  const asBuilt = path.resolve(path.dirname(job.input), path.relative(path.dirname(input), xml));
  return (source) => source === asBuilt || fileKey(source) === real;
}

/**
 * Whether a page holds the author's topic. Chunking merges a topic into another's file, where only `@xtrf` shows it.
 */
function isPageHolding(file: JobFile, isXml: (source: string) => boolean): boolean {
  if (file.kind !== 'topic' || file.resourceOnly) return false;
  return [...textOf(file.preprocessed).matchAll(/<[^<>]* topic\/topic [^<>]*>/g)].some(([tag]) => {
    const source = toPath(/ xtrf="([^"]*)"/.exec(tag)?.[1]?.replaceAll('&amp;', '&') ?? '');
    return !!source && isXml(source);
  });
}

function notInMap(xml: string, { input, cwd, warnings }: Search): Problem {
  const name = displayPath(xml, cwd);
  const mentions = [path.basename(xml), encodeURI(path.basename(xml))].flatMap((base) => [
    `/${base}`,
    `\\${base}`,
    `'${base}`,
  ]);
  const messages = warnings.filter((warning) => mentions.some((mention) => warning.includes(mention)));
  if (messages.length > 0) return new Problem(`DITA-OT left ${name} out of the build:\n${messages.join('\n')}`);
  return new Problem(
    `${name} is not in the map ${displayPath(input, cwd)}: nothing there refers to it, or the filter excludes it.`,
    { blame: 'configuration' },
  );
}

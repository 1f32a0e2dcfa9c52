import path from 'node:path';
import { isFile, statOf } from '../../files';
import { configurationProblem, displayPath, type Problem } from '../../problem';
import { wordReasons } from '../../wording/reasons';
import { fileKey, type XmlLoader } from '../../xml';
import type { ToolkitMessage } from './build/messages';
import { isError, problemOfMessages } from './build/messages';
import { exclusionOf, filtersOf } from './content/filters';
import type { Publication } from './content/publication';
import { whyUnpublished } from './content/references';
import type { DitaJob, JobFile } from './job';
import type { DitaServices } from './services';
import { stampedTags } from './stamped-tags';

export interface Search {
  job: DitaJob;
  /**
   * Where the root map is now. That can differ from `job.input`, as a kept temp folder may come from another machine.
   */
  input: string;
  cwd: string;
  /** The toolkit's messages, which may tell why a file is missing. */
  messages: ToolkitMessage[];
  publication: Publication;
  loader: XmlLoader;
}

/**
 * Finds what preprocessing made of the author's file `xml`. `xml` may also name a copy that the map asks for, which
 * only the build has, or the preprocessed file itself.
 */
export function findPreprocessed(xml: string, search: Search, host: DitaServices): JobFile {
  const { job, cwd } = search;
  const name = displayPath(xml, cwd);
  const isXml = sameFileAs(xml, search);
  const present = job.files.filter((file) => file.kind !== 'other' && isFile(file.preprocessed));
  const named = present.find((file) => fileKey(file.preprocessed) === fileKey(xml));
  if (named) return named;

  const copies = present.filter((file) => isXml(file.source));
  const copy = copies.length === 0 && !isFile(xml) && present.find((file) => isNamed(file, isXml, xml));
  if (copy) {
    if (isFile(copy.source)) host.log(`The build makes ${name} from ${displayPath(copy.source, cwd)}`);
    warnIfNewer(copy.source, copy, search, host);
    return copy;
  }
  const pages = copies.filter((file) => !file.resourceOnly);
  const sameName = pages.find((file) => isNamed(file, isXml, xml));
  const found = sameName ?? pages[0] ?? present.find((file) => isPageHolding(file, isXml)) ?? copies[0];
  if (!found) throw notInMap(xml, search);

  if (found.resourceOnly) host.warn(`${name} is only a resource in this map: the build makes no page of it.`);
  else if (!isXml(found.source)) host.log(`The build puts ${name} into ${found.preprocessed}`);
  const others = pages.filter((file) => file !== found).map((file) => displayPath(file.name, cwd));
  if (others.length > 0)
    host.log(`The build makes more pages of ${name}. To debug one, set xml to ${others.join(' or ')}`);
  warnIfNewer(xml, found, search, host);
  return found;
}

/** Whether the build's name for a file is `xml`. Toolkits before 2.0 give every topic the same extension. */
function isNamed({ name }: JobFile, isXml: (name: string) => boolean, xml: string): boolean {
  return isXml(name) || isXml(name.replace(/\.(xml|dita)$/, () => path.extname(xml)));
}

function warnIfNewer(source: string, { preprocessed }: JobFile, { job, cwd }: Search, host: DitaServices): void {
  if ((statOf(source)?.mtimeMs ?? 0) <= (statOf(job.listing)?.mtimeMs ?? 0)) return;
  host.warn(
    `${displayPath(source, cwd)} is newer than ${preprocessed}, which the run reads: content and places may be out of date.`,
  );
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
  return stampedTags(file.preprocessed).some(({ tag, source }) => tag.includes(' topic/topic ') && isXml(source));
}

function notInMap(xml: string, { input, cwd, messages, publication, loader }: Search): Problem {
  const name = displayPath(xml, cwd);
  const mention = new RegExp(`(^|[\\\\/'"\\s])${path.basename(xml).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}`);
  const own = messages.filter(
    ({ text, place }) => mention.test(text) || (place && fileKey(place.file) === fileKey(xml)),
  );
  if (own.length > 0) return problemOfMessages(`DITA-OT left ${name} out of the build`, own, loader, cwd);
  const map = displayPath(input, cwd);
  if (!isFile(xml))
    return configurationProblem(`"xml": ${xml} does not exist, and the map ${map} makes no copy of that name.`);
  const root = publication.authored.rootOf(xml);
  const filtered = root ? exclusionOf([root], filtersOf(publication), publication) : [];
  const reasons = wordReasons({ reasons: [...whyUnpublished(xml, publication), ...filtered] }, cwd);
  // An error in a map can keep the toolkit from ever coming to the topic.
  const [error] = messages.filter(isError);
  const summary = `${name} is not in the map ${map}`;
  if (error && publication.map.referencesTo(xml).length === 0 && /\.ditamap\b/.test(error.text + error.place?.file))
    return problemOfMessages(`${summary}, after this error of DITA-OT`, [error], loader, cwd);
  return configurationProblem(
    `${summary}. ${reasons.join(' ') || 'The toolkit has left it out, and gives no reason.'}`,
  );
}

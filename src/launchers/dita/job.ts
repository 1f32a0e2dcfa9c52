import fs from 'node:fs';
import path from 'node:path';
import type { Document } from 'slimdom';
import { isFile } from '../../files';
import { configurationProblem } from '../../problem';
import { readToolkitXml, toPath } from './toolkit-files';

/** What a temp folder holds, by the toolkit's own list. */
export interface DitaJob {
  /** The file that holds the toolkit's list. */
  listing: string;
  /** The author's root map, or topic. */
  input: string;
  files: JobFile[];
}

export interface JobFile {
  /** The author's file. Toolkits before 2.0 do not keep its extension. */
  source: string;
  /** The file's name among the author's. It is not `source` for a copy that `copy-to` or a branch filter makes. */
  name: string;
  preprocessed: string;
  kind: 'topic' | 'map' | 'other';
  /** Whether the file is only there for conrefs and keys, and gets no page. */
  resourceOnly: boolean;
}

export function readJob(temp: string): DitaJob {
  const listing = ['.job.xml', 'dita.xml.properties'].map((name) => path.join(temp, name)).find(isFile);
  if (!listing) {
    const cause = fs.existsSync(temp)
      ? 'it has no .job.xml or dita.xml.properties. Keep one with clean.temp=no'
      : 'it does not exist';
    throw configurationProblem(`${temp} is not a temp folder of DITA-OT: ${cause}.`);
  }
  const document = readToolkitXml(listing);
  const properties = new Map(
    [...document.getElementsByTagName('property'), ...document.getElementsByTagName('entry')].map((element) => {
      const members = element.getElementsByTagName('string').map((member) => member.textContent);
      return [
        element.getAttribute('name') ?? element.getAttribute('key'),
        members.join(',') || element.textContent || '',
      ];
    }),
  );
  const inputFolder = properties.get('user.input.dir') ?? '';
  const listed = listedFiles(document, temp, inputFolder);
  return {
    listing,
    input:
      toPath(properties.get('InputMapDir.uri') ?? '') ||
      path.resolve(inputFolder, properties.get('user.input.file') ?? ''),
    files: listed.length > 0 ? listed : filesInLists(properties, temp, inputFolder),
  };
}

function listedFiles(job: Document, temp: string, inputFolder: string): JobFile[] {
  return job.getElementsByTagName('file').map((element) => {
    const relative = element.getAttribute('path') ?? '';
    const format = element.getAttribute('format') ?? 'dita';
    return {
      source: toPath(element.getAttribute('src') ?? '') || path.resolve(inputFolder, relative),
      name: toPath(element.getAttribute('result') ?? '') || path.resolve(inputFolder, relative),
      preprocessed: path.resolve(temp, relative),
      kind: format === 'dita' ? 'topic' : format === 'ditamap' ? 'map' : 'other',
      resourceOnly: element.getAttribute('resource-only') === 'true',
    };
  });
}

function filesInLists(properties: Map<string | null, string>, temp: string, inputFolder: string): JobFile[] {
  const list = (name: string): string[] => (properties.get(name) ?? '').split(',').filter(Boolean);
  const maps = list('fullditamaplist');
  const pages = new Set([...list('fullditatopiclist'), ...list('chunkedtopiclist'), ...maps]);
  const resources = new Set(list('resourceonlylist'));
  return [...new Set([...pages, ...list('conreftargetslist')])].map((relative) => {
    const named = path.resolve(inputFolder, relative);
    const source =
      ['.dita', '.xml'].map((extension) => named.replace(/\.(xml|dita)$/, extension)).find(isFile) ?? named;
    return {
      source,
      name: source,
      preprocessed: path.resolve(temp, relative),
      kind: maps.includes(relative) ? 'map' : 'topic',
      resourceOnly: resources.has(relative) || !pages.has(relative),
    };
  });
}

import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { entriesOf, filesUnder, foldersUpFrom, isFile, textOf } from '../../../files';
import type { Job } from '../job';
import type { Toolkit } from '../toolkit';
import { toPath } from '../toolkit-files';
import type { BuildRequest } from './request';
import type { Transcript } from './transcript';

const TOOLKIT_INPUT = /(\.(jar|dtd|mod|ent|rng|xsd|properties)|[\\/](build|catalog|plugins)[^\\/]*\.xml)$/;
const MARKUP = /\.(dita|ditamap|bookmap|ditaval|xml|dtd|mod|ent|rng|xsd|xsl)$/i;
const STYLESHEET = /\.xslt?$/i;
/** Matches links, conrefs, imports, and the system identifiers of DTDs and entities. A false match does no harm. */
const REFERENCE =
  /(?:\b(?:href|conref|imageref)\s*=|\bSYSTEM|\bPUBLIC\s+(?:"[^"]*"|'[^']*'))\s*(?:"([^"#]+)|'([^'#]+))/g;

/** Every file whose change could change what the build did, including missing ones that it looked for. */
export function inputsOf(request: BuildRequest, transcript: Transcript, job: Job): Set<string> {
  const { toolkit, cwd, keptTemp } = request;
  const namedInProperties = Object.values(request.properties)
    .flatMap((value) => value.split(path.delimiter))
    .map((value) => path.resolve(cwd, value))
    .filter((file) => isFile(file) && !STYLESHEET.test(file));
  const sources = keptTemp
    ? []
    : [request.input, ...job.files.map((file) => file.source), ...transcript.preprocessingStylesheets];
  return new Set([
    ...withReferences([...sources, ...namedInProperties], toolkit),
    ...transcript.buildFiles,
    ...[...foldersUpFrom(cwd), os.homedir(), toolkit.home].map((folder) => path.join(folder, '.ditaotrc')),
    path.join(toolkit.home, 'local.properties'),
    ...toolkitInputs(toolkit),
  ]);
}

/** A DITA file outside the input's folder that the input refers to, directly or not, if there is one. */
export function outerSource({ input, toolkit }: BuildRequest): string | undefined {
  const isOuter = (file: string): boolean => !file.startsWith(path.dirname(input) + path.sep);
  return [...withReferences([input], toolkit)].find(
    (file) => /\.(dita|ditamap|xml|md)$/i.test(file) && isOuter(file) && isFile(file),
  );
}

function toolkitInputs({ home, plugins }: Toolkit): string[] {
  const folders = new Set([...['lib', 'config', 'dtd'].map((name) => path.join(home, name)), ...plugins.values()]);
  folders.delete(home);
  return [...entriesOf(home), ...[...folders].flatMap(filesUnder)].filter((file) => TOOLKIT_INPUT.test(file));
}

function withReferences(roots: string[], toolkit: Toolkit): Set<string> {
  const files = new Set(roots);
  // A set's iterator also visits what is added meanwhile.
  for (const file of files) {
    if (!MARKUP.test(file)) continue;
    for (const [, doubleQuoted, singleQuoted] of textOf(file).matchAll(REFERENCE)) {
      const target = resolveReference(doubleQuoted ?? singleQuoted ?? '', file, toolkit);
      // A topic's xml-stylesheet instruction or link does not make a stylesheet an input.
      if (target && (STYLESHEET.test(file) || !STYLESHEET.test(target))) files.add(target);
    }
  }
  return files;
}

function resolveReference(reference: string, from: string, toolkit: Toolkit): string | undefined {
  const [, plugin, inPlugin = ''] = /^plugin:([^:]+):(.*)/.exec(reference) ?? [];
  if (plugin) return path.join(toolkit.plugins.get(plugin) ?? toolkit.home, inPlugin);
  const base = pathToFileURL(from).href;
  const uri = reference.replaceAll('&amp;', '&');
  return URL.canParse(uri, base) ? toPath(new URL(uri, base).href) : undefined;
}

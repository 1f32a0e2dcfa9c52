import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { entriesOf, filesUnder, foldersUpFrom, isFile, isInside, textOf } from '../../../files';
import type { DitaJob } from '../job';
import type { Toolkit } from '../toolkit';
import { toPath } from '../toolkit-files';
import type { BuildRequest } from './request';
import type { BuildInput } from './stamps';
import type { Transcript } from './transcript';

const TOOLKIT_INPUT = /(\.(jar|dtd|mod|ent|rng|xsd|properties)|[\\/](build|catalog|plugins)[^\\/]*\.xml)$/;
const MARKUP = /\.(dita|ditamap|bookmap|ditaval|xml|dtd|mod|ent|rng|xsd|xsl)$/i;
const STYLESHEET = /\.xslt?$/i;
/** Matches links, conrefs, imports, and the system identifiers of DTDs and entities. A false match does no harm. */
const REFERENCE =
  /(?:\b(?:href|conref|imageref)\s*=|\bSYSTEM|\bPUBLIC\s+(?:"[^"]*"|'[^']*'))\s*(?:"([^"#]+)|'([^'#]+))/g;
/** Matches what can be the name of an included file, in a project file of any format. */
const PROJECT_FILE = /[^\s"'[\],]+\.(?:xml|json|yaml)\b/gi;

/** All whose change could change what the build in `folder` did, including missing files that it looked for. */
export function inputsOf(request: BuildRequest, transcript: Transcript, job: DitaJob, folder: string): BuildInput[] {
  const { toolkit, cwd, keptTemp } = request;
  const ofTasks = transcript.inputs.filter(({ name }) => name !== folder && !isInside(name, folder));
  const namesOf = (wanted: BuildInput['kind']): string[] =>
    ofTasks.flatMap(({ kind, name }) => (kind === wanted ? name : []));
  const namedInProperties = Object.values(request.properties)
    .flatMap((value) => value.split(path.delimiter))
    .map((value) => path.resolve(cwd, value))
    .filter((file) => isFile(file) && !STYLESHEET.test(file));
  const sources = keptTemp
    ? []
    : [request.input, ...job.files.map((file) => file.source), ...transcript.preprocessingStylesheets];
  const files = new Set([
    ...withReferences([...sources, ...namedInProperties, ...namesOf('file')], toolkit),
    ...(request.project ? withIncludedProjects(request.input) : []),
    ...transcript.buildFiles,
    ...[...foldersUpFrom(cwd), os.homedir(), toolkit.home].map((folder) => path.join(folder, '.ditaotrc')),
    path.join(toolkit.home, 'local.properties'),
    ...toolkitInputs(toolkit),
  ]);
  // A file that the build writes is always new, which must not count as a save during the build.
  for (const file of namesOf('written')) files.delete(file);
  const settings = [...transcript.buildFiles, ...namesOf('file').filter((file) => file.endsWith('.properties'))];
  return [
    ...[...files].map((name): BuildInput => ({ kind: 'file', name })),
    { kind: 'written', name: job.listing },
    ...ofTasks.filter(({ kind }) => kind !== 'file'),
    ...variablesIn(settings.map(textOf).join('\n')).map((name): BuildInput => ({ kind: 'variable', name })),
  ];
}

/** The files that the input leads to, whether they exist or not. */
export function referencedSources({ input, toolkit }: BuildRequest): string[] {
  return [...withReferences([input], toolkit)];
}

export function preprocessingModules({ toolkit }: BuildRequest, transcript: Transcript): string[] {
  return [...withReferences(transcript.preprocessingStylesheets, toolkit)].filter((file) => STYLESHEET.test(file));
}

/** The environment variables that build files name. Ant offers them as properties, under a prefix that a file chooses. */
function variablesIn(text: string): string[] {
  const prefixes = new Set([...text.matchAll(/\benvironment\s*=\s*["']([\w-]+)/g)].map(([, prefix]) => prefix));
  const names = [...text.matchAll(/[{"']([\w-]+)\.(\w+)[}"']/g)].flatMap(([, prefix, name = '']) =>
    prefixes.has(prefix) ? name : [],
  );
  return [...new Set(names)];
}

function withIncludedProjects(project: string): Set<string> {
  const files = new Set([project]);
  for (const file of files) {
    for (const name of textOf(file).match(PROJECT_FILE) ?? []) {
      const included = resolveUri(name, file);
      if (included) files.add(included);
    }
  }
  return files;
}

/** A DITA file outside the input's folder that the input refers to, directly or not, if there is one. */
export function outerSource({ input, toolkit }: BuildRequest): string | undefined {
  const isOuter = (file: string): boolean => !isInside(file, path.dirname(input));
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
  return resolveUri(reference.replaceAll('&amp;', '&'), from);
}

function resolveUri(uri: string, from: string): string | undefined {
  const base = pathToFileURL(from).href;
  return URL.canParse(uri, base) ? toPath(new URL(uri, base).href) : undefined;
}

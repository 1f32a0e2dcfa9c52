// Follows xsl:import and xsl:include in the files' text. It passes over what it cannot read.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { textOf } from '../../files';
import { fileKey } from '../../xml/paths';
import { attributeOf, type Tag, tagsOf } from './markup';

export type HrefResolver = (href: string, base: string) => string | undefined;

/** The local file that a reference in `base` leads to. */
export function referencedFile(href: string, base: string): string | undefined {
  try {
    return fileURLToPath(new URL(href.replace(/%(?![\da-f]{2})/gi, '%25'), pathToFileURL(base)));
  } catch {
    return undefined;
  }
}

function declarationsIn(text: string): Tag[] {
  let depth = 0;
  return [...tagsOf(text)].filter(({ kind }) => {
    const isTopLevel = depth === 1 && kind !== 'end';
    depth += { start: 1, empty: 0, end: -1 }[kind];
    return isTopLevel;
  });
}

function moduleOf(tag: Tag, file: string, resolve: HrefResolver): string | undefined {
  const href = /^(import|include)$/.test(tag.instruction ?? '') ? attributeOf(tag, 'href') : undefined;
  return href && resolve(href, file);
}

export function modulesNamedIn(file: string, resolve: HrefResolver = referencedFile): string[] {
  const text = textOf(file);
  return /(import|include)\s/.test(text)
    ? declarationsIn(text).flatMap((tag) => moduleOf(tag, file, resolve) ?? [])
    : [];
}

/** Those of `files` that lead to `target` through `linksOf`, and that none of the others leads to. */
export function rootsOf(target: string, files: string[], linksOf: (file: string) => string[]): string[] {
  const links = new Map(files.map((file) => [file, linksOf(file).map((each) => fileKey(each))]));
  const parentsOf = (file: string): string[] => {
    const key = fileKey(file);
    return files.filter((each) => each !== file && links.get(each)?.includes(key));
  };
  const ancestors = new Set(parentsOf(target));
  for (const ancestor of ancestors) for (const parent of parentsOf(ancestor)) ancestors.add(parent);
  return [...ancestors].filter((file) => parentsOf(file).length === 0).sort();
}

/** The declarations of a stylesheet and its modules, those of the highest import precedence first. */
export function declarationsOf(file: string, resolve: HrefResolver = referencedFile, seen = new Set<string>()): Tag[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const own = declarationsIn(textOf(file));
  const from = (instruction: string): string[] =>
    own.flatMap((tag) => (tag.instruction === instruction ? (moduleOf(tag, file, resolve) ?? []) : []));
  return [
    ...own,
    ...[...from('include'), ...from('import').reverse()].flatMap((each) => declarationsOf(each, resolve, seen)),
  ];
}

export interface RequiredParam {
  name: string;
  type?: string;
}

/** The parameters without which the stylesheet cannot run. One whose type allows no default counts too. */
export function requiredParams(declarations: Tag[]): RequiredParam[] {
  const globals = declarations.filter(({ instruction }) => instruction === 'param' || instruction === 'variable');
  return globals.flatMap((tag) => {
    const [name, type] = [attributeOf(tag, 'name'), attributeOf(tag, 'as')];
    const isInForce =
      globals.find((each) => attributeOf(each, 'name') === name) === tag && !attributeOf(tag, 'use-when');
    const lacksDefault = tag.kind === 'empty' && !attributeOf(tag, 'select') && /[^?*]$/.test(type ?? '');
    const isRequired = /^(yes|true|1)$/.test(attributeOf(tag, 'required') ?? '') || lacksDefault;
    return name && tag.instruction === 'param' && isInForce && isRequired ? { name, type } : [];
  });
}

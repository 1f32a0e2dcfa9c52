import path from 'node:path';
import type { Inputs } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import { fileExists } from '../read-bytes';

/** Where the resolvers of a build have led its processor, other than the URIs say. */
export interface Redirections {
  /** From one absolute URI to another. */
  exact: Record<string, string>;
  /** A URI that starts with the first stands for one that starts with the second. */
  folders: [string, string][];
  /** The URIs of the folders in which a missing file is looked for by its name. */
  searchPath: string[];
}

/** It is in the path of a document that a build had in memory, for which there is no file. */
export const IN_MEMORY = '(in memory)';
const QUESTION = Tokens.of('redirections');

export function keepRedirections(inputs: Inputs, redirections: Redirections): void {
  inputs.keep(QUESTION, Tokens.of(JSON.stringify(redirections)));
}

/** A function that gives the URI to read in place of another, where the inputs have one. */
export function redirectionsIn(inputs: Inputs): (uri: string) => string | undefined {
  const found = inputs.find(QUESTION);
  if (found === undefined) return () => undefined;
  const { exact, folders, searchPath }: Redirections = JSON.parse(new Tokens(String(found)).text());
  return (uri) => {
    const [from, to] = folders.find(([start]) => uri.startsWith(start)) ?? [];
    const real = from === undefined ? undefined : to + uri.slice(from.length);
    const known = exact[uri] ?? (real && exact[real]);
    if (known) return known;
    if (real && fileExists(inputs, real)) return real;
    if (searchPath.length === 0 || fileExists(inputs, uri)) return undefined;
    return searchPath.map((folder) => `${folder}/${path.posix.basename(uri)}`).find((each) => fileExists(inputs, each));
  };
}

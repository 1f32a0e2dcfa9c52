import fs from 'node:fs';
import path from 'node:path';
import { hashOf } from '../../../cache/hash';
import { filesUnder, stampOf, statOf } from '../../../files';
import { displayPath } from '../../../problem';

/** Something whose change could change what a build does. */
export interface BuildInput {
  /**
   * A `file` was read, a `written` one was made by the build, and of `existence` only that was asked. A `folder` was
   * listed, and a `variable` is one of the environment. A `task` of Ant, such as `exec`, can have read anything.
   */
  kind: 'file' | 'written' | 'existence' | 'folder' | 'variable' | 'task';
  name: string;
  /** Ant's patterns for the files of a `folder` that count. Without any, all do. */
  includes?: string[];
}

/** An input with a text that changes whenever the input does. Without that text, it always counts as changed. */
export type StampedInput = BuildInput & { stamp?: string };

/**
 * Stamps the inputs of a build that began at `startTime`. A file saved since then may have been read before the save,
 * so it gets no stamp.
 */
export function stampInputs(inputs: BuildInput[], startTime: number): StampedInput[] {
  const isFresh = (file: string): boolean => {
    const changeTime = statOf(file)?.ctimeMs ?? 0;
    return changeTime > startTime && changeTime < Date.now() + 1;
  };
  return inputs.map((input) =>
    input.kind === 'task' || filesRead(input).some(isFresh) ? input : { ...input, stamp: currentStamp(input) },
  );
}

export function changedAmong(inputs: StampedInput[]): BuildInput[] {
  return inputs.filter((input) => input.stamp !== currentStamp(input));
}

/** Why a changed input calls for a new build, as a clause. */
export function describeChange({ kind, name }: BuildInput, cwd: string): string {
  if (kind === 'task') return `the build runs Ant's ${name} task, whose inputs are not known`;
  return `${kind === 'variable' ? `the environment variable ${name}` : displayPath(name, cwd)} has changed`;
}

function currentStamp(input: BuildInput): string {
  const { kind, name } = input;
  // A variable can hold a secret, which must not be written to the cache.
  if (kind === 'variable') return hashOf(JSON.stringify([process.env[name]]));
  if (kind === 'existence') return String(fs.existsSync(name));
  if (kind === 'folder') return hashOf(...filesRead(input).flatMap((file) => [file, stampOf(file)]));
  return stampOf(name);
}

function filesRead({ kind, name, includes = [] }: BuildInput): string[] {
  if (kind !== 'folder') return kind === 'file' ? [name] : [];
  const patterns = includes.map(antPattern);
  const isIncluded = (file: string): boolean =>
    patterns.length === 0 || patterns.some((pattern) => pattern.test(path.relative(name, file).replaceAll('\\', '/')));
  return filesUnder(name).filter(isIncluded).sort();
}

const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

function antPattern(pattern: string): RegExp {
  const source = pattern
    .replaceAll('\\', '/')
    .replace(/\/$/, '/**')
    .replace(/\*\*\/?|[*?.+^${}()|[\]]/g, (token) => WILDCARDS[token] ?? `\\${token}`);
  return new RegExp(`^${source}$`, 'i');
}

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkReadable } from '../permissions';
import { configurationProblem, messageOf } from '../problem';
import { spelledAsOnDisk } from '../xml/paths';
import { type Reading, text, type ValueType, wrongValue } from './value-types';

function absolutePath(value: unknown, at: Reading): string {
  if (typeof value !== 'string' || value === '' || value.includes('\0')) throw wrongValue(value, at, 'a path');
  if (!/^[a-z][a-z\d+.-]+:\//i.test(value)) return spelledAsOnDisk(path.resolve(at.cwd, value));
  try {
    return spelledAsOnDisk(fileURLToPath(value));
  } catch {
    throw wrongValue(value, at, 'the path of a local file');
  }
}

function statOf(file: string, at: Reading): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    throw configurationProblem(`"${at.name}": cannot use ${file} (${messageOf(error)}). Correct the path.`);
  }
}

function mustExist(file: string, at: Reading): fs.Stats {
  const stats = statOf(file, at);
  if (stats) return stats;
  const variable = /\$\{[^}]*\}/.exec(file)?.[0];
  const advice = variable
    ? `${variable} has no value here; write the path out.`
    : `Correct the path; a relative one starts from ${at.cwd}.`;
  throw configurationProblem(`"${at.name}": ${file} does not exist. ${advice}`);
}

function refuseFolder(file: string, stats: fs.Stats | undefined, at: Reading): void {
  if (stats?.isDirectory()) throw configurationProblem(`"${at.name}": ${file} is a folder. Name a file.`);
}

/** A path, which is read as an absolute one. `check` throws if that will not do. */
function pathType(check: (file: string, at: Reading) => void): ValueType<string> {
  return {
    schema: text.schema,
    read(value, at) {
      const file = absolutePath(value, at);
      check(file, at);
      return file;
    },
  };
}

export const inputFile = pathType((file, at) => {
  checkReadable(file);
  refuseFolder(file, mustExist(file, at), at);
});

export const outputFile = pathType((file, at) => refuseFolder(file, statOf(file, at), at));

export const folder = pathType((file, at) => {
  if (!mustExist(file, at).isDirectory()) throw configurationProblem(`"${at.name}": ${file} is a file. Name a folder.`);
});

/** A jar, a folder of classes, or `folder/*` for every jar in it, as Java takes them. */
export const classpathEntry = pathType((entry, at) =>
  mustExist(path.basename(entry) === '*' ? path.dirname(entry) : entry, at),
);

/** Whether two paths lead to one file, also through links. */
export function isSameFile(first: string, second: string): boolean {
  if (first === second) return true;
  const [a, b] = [first, second].map((file) => fs.statSync(file, { bigint: true, throwIfNoEntry: false }));
  return a !== undefined && b !== undefined && a.isFile() && a.ino !== 0n && a.ino === b.ino && a.dev === b.dev;
}

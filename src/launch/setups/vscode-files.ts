// The JSON files in `.vscode`, and the variables in them.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { decodeByMark, isFile } from '../../files';
import { configurationProblem, messageOf, Problem } from '../../problem';
import { isRecord } from '../value-types';
import type { SetupAttributes, Surroundings } from './setup';

export const VARIABLE = /\$\{([^}]+)\}/g;

export function parseWithComments(file: string): unknown {
  let source: string;
  try {
    source = decodeByMark(fs.readFileSync(file)).replace(/^\uFEFF/, '');
  } catch (error) {
    throw configurationProblem(`Cannot read the launch file ${file} (${messageOf(error)}).`);
  }
  const errors: ParseError[] = [];
  const content: unknown = parse(source, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return content;
  const before = source.slice(0, first.offset).split('\n');
  const cause = printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
  throw new Problem(`This is not valid JSON: ${cause.toLowerCase()}.`, {
    place: { file, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 },
    blame: 'configuration',
  });
}

/** The objects in one of a file's lists. As in VS Code, the attributes in the block of this platform replace the others. */
export function entriesIn(content: unknown, list: string): SetupAttributes[] {
  const entries = isRecord(content) && Array.isArray(content[list]) ? content[list] : [];
  return entries.filter(isRecord).map(({ windows, osx, linux, ...common }) => {
    const own = process.platform === 'win32' ? windows : process.platform === 'darwin' ? osx : linux;
    return { ...common, ...(isRecord(own) && own) };
  });
}

export function workspaceOf(file: string): string {
  const folder = path.dirname(file);
  return path.basename(folder) === '.vscode' ? path.dirname(folder) : folder;
}

/** A setting of the editor, or outside one, of the `settings.json` beside `file`. */
export function settingFor(file: string, { setting }: Surroundings, name: string): unknown {
  if (setting) return setting(name);
  const settingsFile = path.join(path.dirname(file), 'settings.json');
  const settings = isFile(settingsFile) ? parseWithComments(settingsFile) : undefined;
  return isRecord(settings) ? settings[name] : undefined;
}

export const namesCurrentFile = (entry: SetupAttributes): boolean =>
  /\$\{(file|relativeFile)/.test(JSON.stringify(entry));

/** Fills in the variables of a value from `file`. Those that have no value here are left as they are. */
export function fillVariables<Value>(value: Value, file: string, surroundings: Surroundings): Value {
  const fill = (member: unknown): unknown => fillVariables(member, file, surroundings);
  if (typeof value === 'string') {
    return value.replace(VARIABLE, (whole, name: string) => variableValue(name, file, surroundings) ?? whole) as Value;
  }
  if (Array.isArray(value)) return value.map(fill) as Value;
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, fill(member)])) as Value;
}

function variableValue(name: string, file: string, surroundings: Surroundings): string | undefined {
  if (name.startsWith('env:')) return process.env[name.slice('env:'.length)] ?? '';
  // An editor asks for an input. Elsewhere its default counts.
  if (name.startsWith('input:') && !surroundings.setting)
    return entriesIn(parseWithComments(file), 'inputs').find(({ id }) => `input:${id}` === name)?.default as
      | string
      | undefined;
  if (name.startsWith('config:')) {
    const setting = settingFor(file, surroundings, name.slice('config:'.length));
    return typeof setting === 'string' ? setting : undefined;
  }
  const workspace = workspaceOf(file);
  const { currentFile } = surroundings;
  const current = currentFile === undefined ? undefined : path.parse(currentFile);
  return new Map([
    ['workspaceFolder', workspace],
    ['workspaceRoot', workspace],
    ['workspaceFolderBasename', path.basename(workspace)],
    ['userHome', os.homedir()],
    ['pathSeparator', path.sep],
    ['/', path.sep],
    ['file', currentFile],
    ['relativeFile', currentFile && path.relative(workspace, currentFile)],
    ['fileDirname', current?.dir],
    ['fileBasename', current?.base],
    ['fileBasenameNoExtension', current?.name],
    ['fileExtname', current?.ext],
  ]).get(name);
}

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { decodeByMark } from '../files';
import { messageOf, Problem } from '../problem';
import { configurationProblem, isRecord } from './value-types';

type Configuration = Record<string, unknown>;

/** Reads one configuration of a `launch.json` and fills in its variables. `name` is optional if there is only one. */
export function readLaunchFile(file: string, name: string | undefined): Configuration {
  const content = parseWithComments(file);
  const all = isRecord(content) && Array.isArray(content.configurations) ? content.configurations : [];
  const ours = all.filter(isRecord).filter((configuration) => configuration.type === 'xslt');
  if (ours.length === 0) throw configurationProblem(`${file} has no configuration with "type": "xslt".`);

  const chosen = name === undefined && ours.length === 1 ? ours[0] : ours.find((each) => each.name === name);
  if (!chosen) {
    const trouble = name === undefined ? 'has several configurations' : `has no XSLT configuration "${name}"`;
    const names = ours.map((each) => JSON.stringify(each.name)).join(', ');
    throw configurationProblem(`${file} ${trouble}. Choose with --name: ${names}.`);
  }
  return fillVariables(forThisPlatform(chosen), workspaceOf(file)) as Configuration;
}

/** As in VS Code, the attributes in the block of this platform replace the others. */
function forThisPlatform({ windows, osx, linux, ...common }: Configuration): Configuration {
  const own = process.platform === 'win32' ? windows : process.platform === 'darwin' ? osx : linux;
  return { ...common, ...(isRecord(own) && own) };
}

function parseWithComments(file: string): unknown {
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

function workspaceOf(file: string): string {
  const folder = path.dirname(file);
  return path.basename(folder) === '.vscode' ? path.dirname(folder) : folder;
}

function fillVariables(value: unknown, workspace: string): unknown {
  if (typeof value === 'string') {
    return value.replace(/\$\{([^}]+)\}/g, (whole, name: string) => variableValue(name, workspace) ?? whole);
  }
  if (Array.isArray(value)) return value.map((member) => fillVariables(member, workspace));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, fillVariables(member, workspace)]));
}

/** The value of one of VS Code's variables. Only those that mean something without an editor have one. */
function variableValue(name: string, workspace: string): string | undefined {
  if (name.startsWith('env:')) return process.env[name.slice('env:'.length)] ?? '';
  return new Map([
    ['workspaceFolder', workspace],
    ['workspaceRoot', workspace],
    ['workspaceFolderBasename', path.basename(workspace)],
    ['userHome', os.homedir()],
    ['pathSeparator', path.sep],
    ['/', path.sep],
  ]).get(name);
}

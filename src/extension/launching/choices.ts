import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { entriesOf } from '../../files';
import type { ParamValue } from '../../launch/config';
import type { BuildTool } from '../text/builds';
import { filesBelow, hasExtension } from '../text/workspace-files';

/** What is remembered for a file. Released versions have stored `source` and `stylesheet`. */
interface Remembered {
  /** Empty for no source document. */
  source: string;
  stylesheet: string;
  /** The stylesheet to run for a module. */
  main: string;
  build: BuildTool;
  params: Record<string, ParamValue>;
  /** The map of a topic, or the topic itself if it is built alone. */
  map: string;
  transtype: string;
  /** The folder of DITA-OT. It is kept under the empty name, as it is for the whole workspace. */
  toolkit: string;
  /** The workspace's catalog, under the empty name. It is empty for none. */
  catalog: string;
}

/** The user's answers, so that each question is asked once in a workspace. */
export class Choices {
  constructor(private readonly memory: vscode.Memento) {}

  /** An answer that names a file counts only while that exists. */
  get<Kind extends keyof Remembered>(kind: Kind, file: string): Remembered[Kind] | undefined {
    const value = this.memory.get<Remembered[Kind]>(`${kind}:${file}`);
    const named = kind === 'build' ? (value as BuildTool | undefined)?.cwd : value;
    return typeof named === 'string' && path.isAbsolute(named) && !fs.existsSync(named) ? undefined : value;
  }

  async set<Kind extends keyof Remembered>(
    kind: Kind,
    file: string,
    value: Remembered[Kind] | undefined,
  ): Promise<void> {
    await this.memory.update(`${kind}:${file}`, value);
  }
}

export interface Option<Value> extends vscode.QuickPickItem {
  value: Value;
}

/** Resolves to undefined if the user cancels. */
export async function ask<Value>(
  title: string,
  options: Option<Value>[] | Promise<Option<Value>[]>,
): Promise<Value | undefined> {
  const placeHolder = 'Remembered until you run "XSLT: Choose What to Run…"';
  const picked = await vscode.window.showQuickPick(options, {
    title,
    placeHolder,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  return picked?.value;
}

/** Files to choose from, those nearest to `near` first. */
export function fileOptions(files: string[], near: string): Option<string>[] {
  const options = files.map((file) => ({
    label: path.basename(file),
    description: path.relative(path.dirname(near), path.dirname(file)),
    value: file,
  }));
  const distance = ({ description }: { description: string }): number =>
    description ? description.split(path.sep).length : 0;
  return options.sort((a, b) => distance(a) - distance(b) || a.value.localeCompare(b.value));
}

const MOST_FOUND = 2000;

/** The files with one of these extensions beside `near`, which may be in no open folder, and in the workspace. */
export async function filesWith(extensions: string[], near: string): Promise<string[]> {
  const beside = entriesOf(path.dirname(near)).filter((file) => hasExtension(file, extensions));
  const tops = vscode.workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [];
  // Most JSON files elsewhere in a workspace are settings.
  const found = await filesBelow(
    tops,
    extensions.filter((extension) => extension !== 'json'),
  );
  return [...new Set([...beside, ...found.slice(0, MOST_FOUND)])];
}

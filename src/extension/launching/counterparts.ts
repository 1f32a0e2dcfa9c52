import path from 'node:path';
import * as vscode from 'vscode';
import { Inputs } from '../../inputs/inputs';
import { sourceLanguageOf } from '../../launchers/source-language';
import { type BuildTool, buildsNear } from '../text/builds';
import { isCatalogFile } from './catalogs';
import { ask, type Choices, fileOptions, filesWith, type Option } from './choices';

export type FileRole = 'source' | 'stylesheet';

export const EXTENSIONS: Record<FileRole, string[]> = {
  source: ['xml', 'dita', 'ditamap', 'xhtml', 'dbk', 'json'],
  stylesheet: ['xsl', 'xslt', 'sch'],
};

const BROWSE = Symbol('browse');

/**
 * Asks which source document goes with a stylesheet, or the reverse, and remembers that. A build nearby can be the answer
 * too. Resolves to '' for no source document, and to undefined if the user cancels.
 */
export async function askCounterpart(
  role: FileRole,
  file: string,
  choices: Choices,
  offersBuilds = true,
): Promise<string | BuildTool | undefined> {
  const top = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file))?.uri.fsPath;
  const builds = (offersBuilds ? buildsNear(file, top) : []).map((build) => ({
    label: `$(tools) Run the build: ${[path.basename(build.command[0] ?? ''), ...build.command.slice(1)].join(' ')}`,
    description: 'and stop in its transformations',
    value: build,
  }));
  const none = { label: '$(circle-slash) No source document', description: 'start at xsl:initial-template', value: '' };
  const options = filesWith(EXTENSIONS[role], file).then((files): Option<string | BuildTool | typeof BROWSE>[] => [
    ...builds,
    ...fileOptions(
      files.filter((each) => !isCatalogFile(each)),
      file,
    ),
    { label: '$(folder-opened) Browse…', value: BROWSE },
    ...(role === 'source' && sourceLanguageOf(file, new Inputs()) === undefined ? [none] : []),
  ]);
  const picked = await ask(
    `${role === 'source' ? 'Source document' : 'Stylesheet'} for ${path.basename(file)}`,
    options,
  );
  const counterpart = picked === BROWSE ? await browse(role, file) : picked;
  if (counterpart === undefined) return undefined;
  await choices.set('build', file, typeof counterpart === 'string' ? undefined : counterpart);
  if (typeof counterpart === 'string') await choices.set(role, file, counterpart);
  return counterpart;
}

async function browse(role: FileRole, file: string): Promise<string | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    defaultUri: vscode.Uri.file(path.dirname(file)),
    filters: { Documents: EXTENSIONS[role], 'All files': ['*'] },
  });
  return chosen?.[0]?.fsPath;
}

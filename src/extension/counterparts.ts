import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';

export type Role = 'source' | 'stylesheet';

interface Choice extends vscode.QuickPickItem {
  /** The chosen file. It is empty for "No source document", and absent for "Browse…". */
  file?: string;
}

const extensions: Record<Role, string[]> = {
  source: ['xml', 'dita', 'ditamap', 'xhtml', 'dbk', 'json'],
  stylesheet: ['xsl', 'xslt'],
};

/** Knows which source document goes with a stylesheet, and the reverse. It asks the user once and remembers. */
export class Counterparts {
  constructor(private readonly memory: vscode.Memento) {}

  remembered(role: Role, file: string): string | undefined {
    const counterpart = this.memory.get<string>(`${role}:${file}`);
    return counterpart && !fs.existsSync(counterpart) ? undefined : counterpart;
  }

  /** Resolves to a path, to '' for no source document, or to undefined if the user cancels. */
  async ask(role: Role, file: string): Promise<string | undefined> {
    const choice = await vscode.window.showQuickPick(choicesFor(role, file), {
      title: `${role === 'source' ? 'Source document' : 'Stylesheet'} for ${path.basename(file)}`,
      placeHolder: 'Remembered until you run "XSLT: Choose Source or Stylesheet…"',
      matchOnDescription: true,
      ignoreFocusOut: true,
    });
    const counterpart = choice && (choice.file ?? (await browse(role, file)));
    if (counterpart !== undefined) await this.memory.update(`${role}:${file}`, counterpart);
    return counterpart;
  }
}

async function choicesFor(role: Role, file: string): Promise<Choice[]> {
  const folder = path.dirname(file);
  const files = (await candidates(role, folder)).map((candidate) => ({
    label: path.basename(candidate),
    description: path.relative(folder, path.dirname(candidate)),
    file: candidate,
  }));
  const distance = ({ description }: { description: string }): number =>
    description ? description.split(path.sep).length : 0;
  files.sort((a, b) => distance(a) - distance(b) || a.file.localeCompare(b.file));
  const none = { label: '$(circle-slash) No source document', description: 'start at xsl:initial-template', file: '' };
  return [...files, { label: '$(folder-opened) Browse…' }, ...(role === 'source' ? [none] : [])];
}

/**
 * The files to offer. Those in `folder` are listed directly, because the workspace search is capped, and covers only
 * open folders.
 */
async function candidates(role: Role, folder: string): Promise<string[]> {
  const beside = fs.readdirSync(folder).filter((name) => extensions[role].includes(path.extname(name).slice(1)));
  // Most JSON files elsewhere in a workspace are settings.
  const sought = extensions[role].filter((extension) => extension !== 'json');
  const found = await vscode.workspace
    .findFiles(`**/*.{${sought.join(',')}}`, '**/node_modules/**', 500)
    .then(undefined, () => []);
  return [...new Set([...beside.map((name) => path.join(folder, name)), ...found.map((uri) => uri.fsPath)])];
}

async function browse(role: Role, file: string): Promise<string | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    defaultUri: vscode.Uri.file(path.dirname(file)),
    filters: { Documents: extensions[role], 'All files': ['*'] },
  });
  return chosen?.[0]?.fsPath;
}

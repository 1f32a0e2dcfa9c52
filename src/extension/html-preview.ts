import { randomUUID } from 'node:crypto';
import path from 'node:path';
import * as vscode from 'vscode';
import { textOf } from '../files';
import { packagePath } from '../package-path';
import { offsetOfCharacter, withOffsets } from './text/clickable-page';
import { type PageFolders, withLocalFiles } from './text/page-files';

/** Undoes the editor's theme, so that the page looks as in a browser. The page's own styles come later and win. */
const browserLook = `html { background: white; color-scheme: light; }
  body, a, a:hover, code, kbd, blockquote { all: revert; } body { color: black; }`;

/** One panel that shows an HTML result. It runs none of the page's scripts, and loads nothing from the network. */
export class HtmlPreview implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;

  private html = '';

  /** `clicked` gets the offset in the page of what the user has clicked. */
  constructor(private readonly clicked: (offset: number) => void) {}

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  update(title: string, html: string, folders: PageFolders, viewColumn: vscode.ViewColumn): void {
    this.panel ??= this.createPanel(viewColumn);
    const { webview } = this.panel;
    const base = vscode.Uri.file(folders.bases[0] as string);
    const roots = [base, ...(vscode.workspace.workspaceFolders?.map((folder) => folder.uri) ?? [])];
    this.html = html;
    const page = withLocalFiles(withOffsets(html), folders, (file) => {
      roots.push(vscode.Uri.file(path.dirname(file)));
      return webview.asWebviewUri(vscode.Uri.file(file)).toString();
    });
    const localResourceRoots = [...new Map(roots.map((root) => [root.toString(), root])).values()];
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots };
    const local = webview.cspSource;
    // Only a script with this number runs, which the page cannot know.
    const nonce = randomUUID();
    const script = textOf(packagePath('src', 'extension', 'preview-click.js'));
    const policy = `default-src 'none'; script-src 'nonce-${nonce}'; img-src ${local} data:; font-src ${local} data:; style-src ${local} 'unsafe-inline'`;
    this.panel.title = `Preview ${title}`;
    webview.html = `<meta http-equiv="Content-Security-Policy" content="${policy}">
      <script nonce="${nonce}">${script}</script><base href="${webview.asWebviewUri(base)}/"><style>${browserLook}</style>${page}`;
  }

  reveal(): void {
    this.panel?.reveal();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private createPanel(viewColumn: vscode.ViewColumn): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel('xslt-dap.preview', 'Preview', { viewColumn, preserveFocus: true });
    panel.webview.onDidReceiveMessage(({ offset, index }: { offset: number; index: number }) =>
      this.clicked(offsetOfCharacter(this.html, Number(offset), Number(index))),
    );
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    return panel;
  }
}

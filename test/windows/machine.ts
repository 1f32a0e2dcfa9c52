import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { packagePath } from '../../src/package-path';
import { type DapClient, debug, Project, type Setup } from '../support/dap-client';
import { packagedExtension } from '../support/packaged';
import type { Files } from '../support/project';

export interface WindowsSetup extends Setup {
  /** Files of the project that another program has open meanwhile. */
  holdsOpen?: string[];
}

/** No ANSI code page has all of these letters. The name is in the paths of the extension, the cache and temporary files. */
export const USER = 'Žofie 山田';

/** A folder that Windows knows by another path. */
export class WindowsFolder extends Project {
  constructor(
    folder: string,
    readonly windowsPath: string,
  ) {
    super(folder);
    fs.mkdirSync(folder, { recursive: true });
  }

  /** VS Code writes the drive in lower case. */
  override editorPath(name: string): string {
    return this.pathOnWindows(name).replace(/^C:/, 'c:');
  }

  pathOnWindows(name: string): string {
    return path.win32.join(this.windowsPath, path.relative(this.folder, this.path(name)));
  }

  within(name: string, files: Files = {}): WindowsFolder {
    const folder = new WindowsFolder(this.path(name), this.pathOnWindows(name));
    folder.write(files);
    return folder;
  }

  override nameOf(file: string, line: number): string {
    const name = path.win32.relative(this.windowsPath, file).replaceAll('\\', '/');
    return file === '' || name.startsWith('..') ? `${file}:${line}` : super.nameOf(this.path(name), line);
  }
}

/** Windows' own Node and Java under Wine, with the packaged extension installed. */
export class Windows {
  private readonly installed = execFileSync(packagePath('.ci', 'install-windows'), { encoding: 'utf8' }).trim();
  private readonly prefix = path.join(this.installed, 'prefix');
  private readonly env = { WINEPREFIX: this.prefix, WINEDEBUG: '-all', LC_ALL: 'C.UTF-8' };
  private readonly name = `Test-${process.pid}`;
  readonly disk = new WindowsFolder(path.join(this.prefix, 'drive_c', this.name), `C:\\${this.name}`);
  readonly share = new WindowsFolder(
    path.join(this.prefix, 'dosdevices', 'unc', 'server', this.name),
    `\\\\server\\${this.name}`,
  );
  readonly home = this.disk.within(USER);
  readonly javaHome = path.win32.join('Z:', this.installed, 'programs/Library/lib/jvm');

  async start(): Promise<void> {
    // Wine starts its desktop when a program first needs it. It would inherit that program's pipes and keep them open. So
    // a shell has Java start it now, and stays, as the desktop ends with the last program.
    const shell = spawn('wine', ['cmd'], { env: { ...process.env, ...this.env }, stdio: ['pipe', 'pipe', 'ignore'] });
    shell.stdin.write(`"${this.javaHome}\\bin\\java" --version\n`);
    await new Promise<void>((resolve) => shell.stdout.on('data', (text) => /openjdk/.test(text) && resolve()));
    this.home.write({ ...unzipSync(fs.readFileSync(await packagedExtension())), 'Temp/.keep': '' });
  }

  debug(project: WindowsFolder, { holdsOpen = [], env, ...setup }: WindowsSetup = {}): Promise<DapClient> {
    const adapter = {
      script: this.home.editorPath('extension/bin/xslt-dap.js'),
      cwd: this.disk.editorPath('.'),
      holdsOpen: holdsOpen.map((name) => project.pathOnWindows(name)),
      env: {
        USERPROFILE: this.home.windowsPath,
        LOCALAPPDATA: this.home.pathOnWindows('AppData'),
        TEMP: this.home.pathOnWindows('Temp'),
        TMP: this.home.pathOnWindows('Temp'),
        JAVA_HOME: this.javaHome,
        XSLT_DAP_CACHE: '',
        ...env,
      },
    };
    const node = path.join(this.installed, 'programs', 'node.exe');
    const command = ['wine', node, `Z:${packagePath('test', 'windows', 'editor.js')}`, JSON.stringify(adapter)];
    const launch = { cwd: project.editorPath('.'), ...setup.launch };
    return debug(project, { ...setup, launch, command, cwd: this.disk.folder, env: this.env });
  }

  stop(): void {
    execFileSync('wineserver', ['--kill'], { env: { ...process.env, ...this.env } });
    this.disk.remove();
    this.share.remove();
  }
}

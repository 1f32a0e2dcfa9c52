import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { entriesOf, foldersUpFrom } from '../../files';
import { DEBIAN_HOME, findToolkit, isToolkit, type Toolkit, usualTranstype } from '../../launchers/dita/toolkit';
import { unlessProblem } from '../../problem';
import { filesNamedInMap, MAP_EXTENSIONS, transtypesOf } from '../text/dita-files';
import { rootsOf } from '../text/stylesheet-tree';
import { ask, type Choices, fileOptions, filesWith } from './choices';

/** The answer of a user who wants no DITA-OT. */
export const OWN_STYLESHEET = Symbol('own stylesheet');
const INSTEAD = { label: '$(file-code) Run a stylesheet on it, without DITA-OT…', value: OWN_STYLESHEET } as const;
const BROWSE = '';

type Answer<Value> = Promise<Value | typeof OWN_STYLESHEET | undefined>;

/** Finds what DITA-OT needs to build a topic or a map. It asks only where there is a choice, unless `asksAgain`. */
export class DitaLaunchAttributes {
  constructor(
    private readonly file: string,
    private readonly choices: Choices,
    private readonly asksAgain: boolean,
  ) {}

  async attributes(kind: 'map' | 'topic'): Answer<Record<string, unknown>> {
    const usual = usualToolkit();
    const home = await this.toolkit(usual?.home);
    if (typeof home !== 'string') return home;
    const input = kind === 'map' ? this.file : await this.map();
    if (input === undefined) return undefined;
    const transtype = await this.transtype(input, findToolkit(home));
    if (typeof transtype !== 'string') return transtype;
    return { xml: this.file, ditaOt: { ...(home !== usual?.home && { home }), input, transtype } };
  }

  private async toolkit(usual: string | undefined): Answer<string> {
    const known = [this.choices.get('toolkit', ''), usual].find((home) => home && isToolkit(home));
    if (known && !this.asksAgain) return known;
    const found = [...new Set([...(known ? [known] : []), ...(usual ? [usual] : []), ...toolkitsNear(this.file)])];
    const options = [
      ...found.map((home) => ({ label: `DITA-OT ${findToolkit(home).version}`, description: home, value: home })),
      { label: "$(folder-opened) Browse for DITA-OT's folder…", value: BROWSE },
    ];
    const picked =
      found.length === 1 && !this.asksAgain
        ? found[0]
        : await ask<string | typeof OWN_STYLESHEET>('DITA-OT to build with', [...options, INSTEAD]);
    const home = picked === BROWSE ? await browseForToolkit() : picked;
    if (typeof home === 'string') await this.choices.set('toolkit', '', home);
    return home;
  }

  private async map(): Promise<string | undefined> {
    const { file, choices } = this;
    const known = choices.get('map', file);
    if (known && !this.asksAgain) return known;
    const maps = await filesWith(MAP_EXTENSIONS, file);
    const roots = rootsOf(file, maps, filesNamedInMap);
    if (roots.length === 1 && !this.asksAgain) return roots[0];
    if (maps.length === 0) return file;
    const alone = { label: '$(circle-slash) No map', description: 'build the topic alone, without keys', value: file };
    const map = await ask(`Map for ${path.basename(file)}`, [
      ...fileOptions(roots.length > 0 ? roots : maps, file),
      alone,
    ]);
    if (map) await choices.set('map', file, map);
    return map;
  }

  private async transtype(map: string, toolkit: Toolkit): Answer<string> {
    const names = [...new Set([usualTranstype(toolkit), ...transtypesOf(toolkit)])];
    const known = this.choices.get('transtype', map) ?? (names.length === 1 ? names[0] : undefined);
    if (known && !this.asksAgain) return known;
    const options = names.map((name) => ({ label: name, value: name }));
    const picked = await ask<string | typeof OWN_STYLESHEET>(`Format for ${path.basename(map)}`, [...options, INSTEAD]);
    if (typeof picked === 'string') await this.choices.set('transtype', map, picked);
    return picked;
  }
}

/** The toolkit that a launch without `ditaOt.home` takes. */
function usualToolkit(): Toolkit | undefined {
  try {
    return findToolkit(undefined);
  } catch (error) {
    return unlessProblem(error);
  }
}

/** People unpack the toolkit beside their project, or in one of a few folders. */
function toolkitsNear(file: string): string[] {
  const above = foldersUpFrom(path.dirname(file));
  const parents = [...above, os.homedir(), path.join(os.homedir(), 'Downloads'), '/opt', '/usr/local'];
  const named = parents.flatMap(entriesOf).filter((entry) => /^dita-?ot/i.test(path.basename(entry)));
  return [...above, ...named, DEBIAN_HOME].filter(isToolkit);
}

async function browseForToolkit(): Promise<string | undefined> {
  const [chosen] = (await vscode.window.showOpenDialog({ canSelectFiles: false, canSelectFolders: true })) ?? [];
  if (!chosen || isToolkit(chosen.fsPath)) return chosen?.fsPath;
  void vscode.window.showErrorMessage(
    `${chosen.fsPath} is not DITA-OT's folder, which has build.xml and lib/dost.jar.`,
  );
  return undefined;
}

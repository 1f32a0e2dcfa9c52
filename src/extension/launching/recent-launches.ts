import fs from 'node:fs';
import type * as vscode from 'vscode';
import { fileKey } from '../../xml/paths';
import type { TrackedRun } from '../run-tracker';

export interface RecentLaunch {
  configuration: vscode.DebugConfiguration;
  /** The files of the modules that it has loaded, the main one first. */
  modules: string[];
}

const KEY = 'recentLaunches';
const MOST_KEPT = 5;

/** The latest launches of a workspace, to repeat one from any of its files. */
export class RecentLaunches {
  constructor(private readonly memory: vscode.Memento) {}

  get last(): RecentLaunch | undefined {
    return this.all[0];
  }

  /** The latest launch that has loaded a module. */
  loading(file: string): RecentLaunch | undefined {
    const key = fileKey(file);
    return this.all.find(({ modules }) => modules.some((module) => fileKey(module) === key));
  }

  note({ configuration: given, startFolder, modules }: TrackedRun): void {
    // VS Code and we add attributes that are for one start only.
    const lasting = Object.entries(given).filter(([name]) => !/^(__.*|noDebug|coverage)$/.test(name));
    const configuration = { cwd: startFolder, ...Object.fromEntries(lasting) } as unknown as vscode.DebugConfiguration;
    const others = this.all.filter((each) => JSON.stringify(each.configuration) !== JSON.stringify(configuration));
    void this.memory.update(KEY, [{ configuration, modules: [...modules] }, ...others].slice(0, MOST_KEPT));
  }

  private get all(): RecentLaunch[] {
    const exists = ({ modules: [main] }: RecentLaunch): boolean => !main || fs.existsSync(main);
    return this.memory.get<RecentLaunch[]>(KEY, []).filter(exists);
  }
}

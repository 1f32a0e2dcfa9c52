import fs from 'node:fs';
import path from 'node:path';
import { isFile, stampOf, statOf } from '../files';
import { messageOf } from '../problem';

/** An editor can take several writes to save a file, and "Save All" several files. */
const SETTLE_MS = 30;

/** Tells which files have been saved. It watches their folders, as many editors save by replacing the file. */
export class SaveWatcher {
  private readonly stamps = new Map<string, string>();
  private readonly watchers = new Map<string, fs.FSWatcher | undefined>();
  private timer?: NodeJS.Timeout;

  /** `onActivity` is called when one of the files may have been saved. */
  constructor(
    private readonly onActivity: () => void,
    private readonly warn: (message: string) => void,
  ) {}

  /** With `maybeSavedAlready`, each new file is among the next `takeSaved`. */
  add(files: string[], maybeSavedAlready: boolean): void {
    for (const file of files.filter((each) => !this.stamps.has(each))) {
      this.stamps.set(file, maybeSavedAlready ? '' : stampOf(file));
      for (const name of isFile(file) ? [file, fs.realpathSync(file)] : [file]) this.watch(path.dirname(name));
    }
  }

  /** The files that have changed on disk since the last call. */
  takeSaved(): string[] {
    return [...this.stamps].flatMap(([file, before]) => {
      this.stamps.set(file, stampOf(file));
      return this.stamps.get(file) === before ? [] : file;
    });
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.watchers.values()) watcher?.close();
  }

  private watch(folder: string): void {
    if (this.watchers.has(folder) || !statOf(folder)) return;
    const settle = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(this.onActivity, SETTLE_MS);
    };
    this.watchers.set(folder, undefined);
    try {
      this.watchers.set(folder, fs.watch(folder, { persistent: false }, settle).on('error', settle));
    } catch (error) {
      this.warn(
        `A save in ${folder} reloads only at the next stop, as the folder cannot be watched: ${messageOf(error)}`,
      );
    }
  }
}

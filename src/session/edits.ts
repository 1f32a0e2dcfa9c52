import path from 'node:path';
import { hashOf } from '../cache/hash';
import { stampOf, textOf } from '../files';
import { generatedFile, generatedId, type Place } from '../problem';
import { fileKey } from '../xml';
import type { LineMap } from './line-map';

interface Module {
  file: string;
  /** The text when the run read it. */
  text: string;
  readStamp: string;
  /** The file's stamp when it was last compared. */
  stamp: string;
  /** The editor's text, while that is not saved. */
  unsaved?: string;
  /** Set while the text differs from the one that the run has read. */
  lines?: LineMap;
  isAnnounced?: boolean;
}

/** Follows what the user does to the modules during a launch, and translates between their old and new lines. */
export class Edits {
  /** The old texts of modules, under the names by which places in removed lines refer to them. */
  readonly oldTexts = new Map<string, string>();
  private readonly modules = new Map<string, Module>();
  private readonly keys = new Map<string, string>();

  /** `announce` is called once for each file that has changed. */
  constructor(private readonly announce: (file: string) => void) {}

  /** Takes the texts of these files as they are now for those that the run has, unless it has read them before. */
  watch(files: string[]): void {
    for (const file of files.filter((each) => !generatedId(each) && !this.moduleOf(each))) {
      const stamp = stampOf(file);
      this.modules.set(this.keyOf(file), { file, readStamp: stamp, stamp, text: textOf(file) });
    }
  }

  /** Forgets those of the files that have changed on disk, as a new transformation has read them again. Returns their keys. */
  forgetChanged(files: string[]): string[] {
    const changed = files.filter((file) => (this.moduleOf(file)?.readStamp ?? stampOf(file)) !== stampOf(file));
    return changed.map((file) => this.keyOf(file)).filter((key) => this.modules.delete(key));
  }

  setUnsaved(file: string, text: string | undefined): void {
    const module = this.moduleOf(file);
    if (!module) return;
    module.unsaved = text;
    this.compare(module);
  }

  /** Looks for changes on disk, and announces all changes that are new. */
  check(): void {
    for (const module of this.modules.values()) {
      if (stampOf(module.file) !== module.stamp) this.compare(module);
      if (!module.lines || module.isAnnounced) continue;
      module.isAnnounced = true;
      this.announce(module.file);
    }
  }

  /** Where a place of the run is in today's text. Undefined if its line was removed. */
  moved(place: Place): Place | undefined {
    const lines = this.moduleOf(place.file)?.lines;
    return lines ? lines.toAfter(place) : place;
  }

  /** Like `moved`, but a place in a removed line is given in the old text. */
  readonly current = (place: Place): Place => {
    const moved = this.moved(place);
    if (moved) return moved;
    const { file, text } = this.moduleOf(place.file) as Module;
    const name = generatedFile(Number.parseInt(hashOf(text).slice(0, 7), 16) + 1, path.basename(file));
    this.oldTexts.set(name, text);
    return { ...place, file: name };
  };

  /** Where a line of today's text was when the run read the file. Undefined if it is new. */
  asRead<At extends { line: number; column?: number }>(file: string, at: At): At | undefined {
    const lines = this.moduleOf(file)?.lines;
    return lines ? lines.toBefore(at) : at;
  }

  private compare(module: Module): void {
    // Most launches see no edit, and so need not load the library for differences.
    const { LineMap, linesOf } = require('./line-map') as typeof import('./line-map');
    module.stamp = stampOf(module.file);
    const [before, after] = [module.text, module.unsaved ?? textOf(module.file)].map((text) =>
      linesOf(text.replace(/^\uFEFF/, '')),
    ) as [string[], string[]];
    module.lines = before.join('\n') === after.join('\n') ? undefined : new LineMap(before, after);
  }

  private moduleOf(file: string): Module | undefined {
    return this.modules.get(this.keyOf(file));
  }

  /** `fileKey` asks the disk, and every logged place comes by here. */
  private keyOf(file: string): string {
    const key = this.keys.get(file) ?? fileKey(file);
    this.keys.set(file, key);
    return key;
  }
}

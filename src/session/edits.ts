import path from 'node:path';
import { decodeByMark, stampOf, textOf } from '../files';
import type { Place } from '../problem';
import { generatedFileFor } from '../program/given-module';
import type { PlaceLink } from '../program/places';
import { fileKey } from '../xml';
import type { LineMap } from './line-map';

interface Followed {
  file: string;
  /** The content when the run read it. */
  bytes: Buffer;
  /** The file's stamp when it was last compared. */
  stamp: string;
  /** Set while the text differs from the one that the run has read. */
  lines?: LineMap;
}

export interface EditsListener {
  /** The file's lines have moved on disk, or with `isUnsaved`, in an editor. */
  changed(file: string, isUnsaved: boolean): void;
  /** A further transformation has read the file with other content, so lines count from that. */
  renewed(file: string): void;
}

/** The link between the files as a run has read them, and as the user has edited them since. */
export class Edits implements PlaceLink {
  private readonly oldTexts = new Map<string, string>();
  private readonly followed = new Map<string, Followed>();
  /** The editor's texts, while they are not saved. A run may read such a file only later. */
  private readonly unsaved = new Map<string, string>();
  private readonly keys = new Map<string, string>();

  constructor(private readonly listener: EditsListener) {}

  /** Follows a file from the content that a run has read. Without `isFresh`, the disk may have other content by now. */
  follow(file: string, bytes: Buffer, isFresh: boolean): void {
    const known = this.followedAs(file);
    if (known?.bytes.equals(bytes)) return;
    const followed = { file, bytes, stamp: stampOf(file) };
    this.followed.set(this.keyOf(file), followed);
    if (this.unsaved.has(this.keyOf(file)) || (!isFresh && textOf(file) !== decodeByMark(bytes)))
      this.compare(followed);
    if (known) this.listener.renewed(file);
  }

  setUnsaved(file: string, text: string | undefined): void {
    const followed = this.followedAs(file);
    if (text === undefined) this.unsaved.delete(this.keyOf(file));
    else this.unsaved.set(this.keyOf(file), text);
    if (followed) this.compare(followed);
  }

  /** The files that the run has read. */
  get files(): string[] {
    return [...this.followed.values()].map(({ file }) => file);
  }

  /** Whether a file on disk has other content than the run has read. */
  isSavedAnew(file: string): boolean {
    const followed = this.followedAs(file);
    return followed !== undefined && textOf(file) !== decodeByMark(followed.bytes);
  }

  /** Looks for changes on disk. */
  check(): void {
    for (const followed of this.followed.values())
      if (stampOf(followed.file) !== followed.stamp) this.compare(followed);
  }

  /** A place in a line that was removed is given in the old text. */
  outward(place: Place): Place {
    const followed = this.followedAs(place.file);
    const moved = followed?.lines ? followed.lines.toAfter(place) : place;
    if (moved || !followed) return moved ?? place;
    const text = decodeByMark(followed.bytes);
    const name = generatedFileFor(text, path.basename(followed.file));
    this.oldTexts.set(name, text);
    return { ...place, file: name };
  }

  inward(place: Place): Place | { reason: string } {
    const lines = this.followedAs(place.file)?.lines;
    return (
      (lines ? lines.toBefore(place) : place) ?? { reason: 'This line is newer than the run. Restart to stop here' }
    );
  }

  textOf(file: string): string | undefined {
    return this.oldTexts.get(file);
  }

  private compare(followed: Followed): void {
    // Most launches see no edit, and so need not load the library for differences.
    const { LineMap, linesOf } = require('./line-map') as typeof import('./line-map');
    const { file, bytes, lines } = followed;
    const unsaved = this.unsaved.get(this.keyOf(file));
    followed.stamp = stampOf(file);
    const [before, after] = [decodeByMark(bytes), unsaved ?? textOf(file)].map((text) =>
      linesOf(text.replace(/^\uFEFF/, '')),
    ) as [string[], string[]];
    followed.lines = before.join('\n') === after.join('\n') ? undefined : new LineMap(before, after);
    if (lines || followed.lines) this.listener.changed(file, unsaved !== undefined);
  }

  private followedAs(file: string): Followed | undefined {
    return this.followed.get(this.keyOf(file));
  }

  /** `fileKey` asks the disk, and every logged place comes by here. */
  private keyOf(file: string): string {
    const key = this.keys.get(file) ?? fileKey(file);
    this.keys.set(file, key);
    return key;
  }
}

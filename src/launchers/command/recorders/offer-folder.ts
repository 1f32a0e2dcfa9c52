import fs from 'node:fs';
import path from 'node:path';
import { removeEntry } from '../../../cache/layout';
import { temporaryRoot } from '../../../cache/temporary-folder';
import { entriesOf, textOf } from '../../../files';
import type { Offer } from './offer';
import { xsltprocOffers } from './xsltproc-offers';

/** A change in a watched folder can go unreported, as on a network drive. */
const POLL_MS = 200;

/**
 * The folder through which the recorders of one build reach the debugger. It needs nothing but files, which even a shell
 * script can use.
 * - `ran` gets a line for each transformation: its microseconds if they are known, a tab, and its stylesheet.
 * - `ignored` has a line for each key of a stylesheet whose successes are of no interest.
 * - `waiting` gets a file for any other transformation. Its recorder waits until that file is gone.
 */
export class OfferFolder {
  readonly folder = fs.mkdtempSync(path.join(temporaryRoot(), 'xslt-dap-'));
  private readonly waiting = path.join(this.folder, 'waiting');
  private readonly ignored = path.join(this.folder, 'ignored');
  private readonly seen = new Set<string>();
  private readonly watcher: fs.FSWatcher;
  private readonly poll = setInterval(() => this.look(), POLL_MS);
  private readonly remove = (): void => removeEntry(this.folder);

  /** `release` lets the recorder go on. */
  constructor(private readonly offered: (offers: Offer[], release: () => void) => void) {
    process.once('exit', this.remove);
    fs.mkdirSync(this.waiting);
    this.ignoreNone();
    this.watcher = fs.watch(this.waiting, () => this.look()).on('error', () => undefined);
  }

  ignore(key: string): void {
    if (!key.includes('\n')) fs.appendFileSync(this.ignored, `${key}\n`);
  }

  ignoreNone(): void {
    fs.writeFileSync(this.ignored, '');
  }

  /** The transformations that have ended so far. A stylesheet in memory has no name. */
  ran(): { stylesheet?: string; milliseconds?: number }[] {
    return [...textOf(path.join(this.folder, 'ran')).matchAll(/^(\d*)\t(.*)$/gm)].map(([, micros, stylesheet]) => ({
      stylesheet: stylesheet || undefined,
      milliseconds: micros ? Number(micros) / 1000 : undefined,
    }));
  }

  /** After this, any recorder that still runs goes on by itself. */
  close(): void {
    clearInterval(this.poll);
    this.watcher.close();
    process.off('exit', this.remove);
    this.remove();
  }

  private look(): void {
    for (const file of entriesOf(this.waiting).filter((each) => !this.seen.has(each))) {
      this.seen.add(file);
      const text = textOf(file);
      const offers = file.endsWith('.json') ? [JSON.parse(text) as Offer] : xsltprocOffers(text);
      this.offered(offers, () => {
        fs.rmSync(file, { force: true });
        this.seen.delete(file);
      });
    }
  }
}

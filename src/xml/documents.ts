import { Problem } from '../problem';
import type { XmlLoader, XmlLog } from '.';
import { absoluteUri, decodeText, displayUri, type LoadedText, readBytes, startsWithMarkup, uriToFile } from '.';
import { decodeJson, isJson } from './json';

export interface DocumentsListener extends Pick<XmlLog, 'warn'> {
  onRead(file: string): void;
}

type Outcome<Value> = { value: Value } | { error: unknown };

/** The documents and texts that a transformation reads, each parsed or decoded once for all its runs. */
export class Documents {
  /** Called when a document has been read, before the engine gets it. */
  onLoaded = (): void => undefined;
  private readonly xml = new Map<string, Outcome<LoadedText>>();
  private readonly texts = new Map<string, Outcome<string>>();
  private readonly reported = new Set<string>();

  constructor(
    readonly loader: XmlLoader,
    private readonly host: DocumentsListener,
  ) {}

  /** Maps an absolute URI through the catalogs, and drops its fragment. */
  resolve(requested: string): string {
    return this.loader.resolve(absoluteUri(requested, 'file:///'), 'file:///').replace(/#.*/, '');
  }

  /** Reads an XML document as text that needs no DTD. Throws a `Problem`. */
  read(requested: string): LoadedText & { uri: string } {
    const uri = this.resolve(requested);
    const isNew = !this.xml.has(uri);
    const loaded = once(this.xml, uri, () => this.loader.loadText(uri));
    this.report(uri);
    if (isNew) this.onLoaded();
    return { ...loaded, uri };
  }

  /** The text of a source that is JSON; undefined for any other. Throws a `Problem`. */
  readJson(uri: string): string | undefined {
    const file = uriToFile(uri);
    if (!isJson(file, () => this.bytesOf(uri))) return undefined;
    this.report(uri);
    return decodeJson(this.bytesOf(uri), file);
  }

  loaded(): (LoadedText & { uri: string })[] {
    return [...this.xml].flatMap(([uri, outcome]) => ('value' in outcome ? { ...outcome.value, uri } : []));
  }

  /** A file as `unparsed-text()` sees it. Throws a `Problem`, with the code FOUT1190 if it cannot be decoded. */
  readText(requested: string, encoding?: string): string {
    const uri = this.resolve(requested);
    const bytes = this.bytesOf(uri);
    this.report(uri);
    return once(this.texts, `${encoding} ${uri}`, () => {
      try {
        return decodeText(bytes, encoding, displayUri(uri));
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        // The engine words this error itself, without the place or the cause, so a warning gives those.
        this.host.warn(error.message, error.place);
        throw new Problem(error.message, { place: error.place, code: 'FOUT1190' });
      }
    });
  }

  /** A file as it is. Throws a `Problem`. */
  readBinary(requested: string): Buffer {
    const uri = this.resolve(requested);
    const bytes = this.bytesOf(uri);
    this.report(uri);
    return bytes;
  }

  exists(uri: string): boolean {
    try {
      this.startsWithMarkup(uri);
      return true;
    } catch {
      return false;
    }
  }

  /** Whether the file starts with "<", and so may be XML. Throws a `Problem` if it cannot be read. */
  startsWithMarkup(uri: string): boolean {
    return this.loader.conventions.textDocument?.uri === uri || startsWithMarkup(this.bytesOf(uri));
  }

  isWellFormed(uri: string, isQuiet: boolean): boolean {
    try {
      return this.read(uri) !== undefined;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (!isQuiet) this.host.warn(error.message, error.place);
      return false;
    }
  }

  private bytesOf(uri: string): Buffer {
    return readBytes(this.loader.inputs, uri).bytes;
  }

  private report(uri: string): void {
    if (!this.reported.has(uri)) this.host.onRead(displayUri(uri));
    this.reported.add(uri);
  }
}

function once<Value>(outcomes: Map<string, Outcome<Value>>, key: string, compute: () => Value): Value {
  let outcome = outcomes.get(key);
  try {
    outcome ??= { value: compute() };
  } catch (error) {
    outcome = { error };
  }
  outcomes.set(key, outcome);
  if ('error' in outcome) throw outcome.error;
  return outcome.value;
}

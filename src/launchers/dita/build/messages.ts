import { createHash } from 'node:crypto';
import path from 'node:path';
import querystring from 'node:querystring';
import { pathToFileURL } from 'node:url';
import { isInside } from '../../../files';
import type { Place } from '../../../problem';
import { displayPath, Problem } from '../../../problem';
import type { XmlLoader } from '../../../xml';
import { authorPlace } from '../author-place';
import type { DitaJob } from '../job';
import { toPath } from '../toolkit-files';

/** One of the toolkit's messages about the content, in the author's terms. */
export interface ToolkitMessage {
  text: string;
  /** The stamp of the element that it is about, as far as the toolkit gives one. */
  xtrf?: string;
  xtrc?: string;
  /** The place, if the toolkit gives that instead. */
  place?: Place;
}

const FURTHER_MESSAGES = 15;
const HASHED_NAME = /\b[\da-f]{40}(\.\w+)?\b/g;
/** A parser's place follows the toolkit's own words. */
const PLACE_IN_MESSAGE = /(?:^(?:Error|Warning): )?(file:\S+?):(\d+):(\d+): ?/;
const TRAILING_STAMP = /\s*The location of this problem was at \(File = (.*?), Element = (.*?)\)/;

export const isError = ({ text }: ToolkitMessage): boolean => /\[[A-Z]{4}\d{3}[EF]\]/.test(text);

/** Puts the authors' names in place of those in a build's temp folder, and takes each message's place out of its text. */
export class MessageReader {
  private byHash?: Map<string, string>;

  /** `sources` gives the files that the build may have looked for. It is called only if a message has a hashed name. */
  constructor(
    private readonly temp: string,
    private readonly job: DitaJob | undefined,
    private readonly sources: () => string[],
    private readonly cwd: string,
  ) {}

  readonly read = (message: string): ToolkitMessage => {
    const [, uri = '', line, column] = PLACE_IN_MESSAGE.exec(message) ?? [];
    const [, xtrf, xtrc] = TRAILING_STAMP.exec(message) ?? [];
    const file = toPath(uri);
    // A line of a temp file is not that line of the author's.
    const isPlaced = file && !isInside(file, this.temp);
    const text = this.renamed((isPlaced ? message.replace(PLACE_IN_MESSAGE, '') : message).replace(TRAILING_STAMP, ''));
    return { text, xtrf, xtrc, place: isPlaced ? { file, line: Number(line), column: Number(column) } : undefined };
  };

  private renamed(text: string): string {
    const temp = [this.temp, pathToFileURL(this.temp).pathname].map((each) =>
      each.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
    );
    return text
      .replace(
        new RegExp(`(?:file:/*)?(?:${temp.join('|')})[\\\\/]([^\\s'"#:]*[^\\s'"#:.,])(?::\\d+:\\d+)?`, 'g'),
        (_, name: string) => {
          const preprocessed = path.resolve(this.temp, querystring.unescape(name));
          const source = this.job?.files.find((file) => file.preprocessed === preprocessed)?.source;
          return source ? displayPath(source, this.cwd) : name;
        },
      )
      .replace(HASHED_NAME, (name) => {
        const source = this.hashes().get(name.slice(0, 40));
        return source ? displayPath(source, this.cwd) : /\./.test(name) ? 'a temporary file' : name;
      })
      .replace(/file:\/[^\s'"#]*[^\s'"#.,:;]/g, (uri) => displayPath(toPath(uri) ?? uri, this.cwd));
  }

  /** The toolkit names a temp file by the SHA-1 of its source's URI, in which Java escapes only some characters. */
  private hashes(): Map<string, string> {
    const files = (): string[] => [
      ...(this.job?.files.flatMap(({ source, name }) => [source, name]) ?? []),
      ...this.sources(),
    ];
    this.byHash ??= new Map(
      files().flatMap((file) => {
        const uri = pathToFileURL(file).href.replace('file:///', 'file:/');
        const withLetters = uri.replace(/(%[89A-F][\dA-F])+/g, (escaped) => querystring.unescape(escaped));
        return [uri, withLetters].map((each): [string, string] => [
          createHash('sha1').update(each).digest('hex'),
          file,
        ]);
      }),
    );
    return this.byHash;
  }
}

/** The place of a message in its author's file. */
export function placeOfMessage({ place, xtrf = '', xtrc = '' }: ToolkitMessage, loader: XmlLoader): Place | undefined {
  return place ?? authorPlace(xtrf, xtrc, loader);
}

/** A problem that starts with the toolkit's first error, as the later ones often only follow from that. */
export function problemOfMessages(
  summary: string,
  messages: ToolkitMessage[],
  loader: XmlLoader,
  cwd: string,
  blame?: Problem['blame'],
): Problem {
  const first = messages.find(isError) ?? messages.at(-1);
  const others = messages
    .filter((message) => message !== first)
    .sort((a, b) => Number(isError(b)) - Number(isError(a)));
  const lines = others
    .slice(0, FURTHER_MESSAGES)
    .map((message) => new Problem(message.text, { place: placeOfMessage(message, loader) }).describe(cwd));
  return new Problem([`${summary}: ${first?.text ?? 'It gave no message.'}`, ...lines].join('\n'), {
    place: first && placeOfMessage(first, loader),
    blame,
  });
}

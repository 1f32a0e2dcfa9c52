import path from 'node:path';
import { decodeByMark, isFile, isInside, textOf } from '../../files';
import type { InputTable } from '../../inputs/inputs';
import { whyUnreadable } from '../../permissions';
import type { Place } from '../../problem';
import { generatedId, RECORDED_PREFIX, unlessProblem } from '../../problem';
import type { PlaceLink } from '../../program/places';
import { decodeXml, fileAmong, normalizeLineEnds, SILENT } from '../../xml';

/**
 * The link from the files in a recording to the user's. A place is shown in the user's file of the same name and content,
 * once they have set a breakpoint there, and otherwise in the recording's own. So only files that the user names are read.
 */
export class RecordedFiles implements PlaceLink {
  private readonly contents: Map<string, Buffer>;
  /** The recorded files by the names that they are shown under. */
  private readonly byName: Map<string, string>;

  /** `twins` has the user's file for each recorded content, and lasts from one transformation to the next. */
  constructor(
    inputs: InputTable,
    private readonly cwd: string,
    private readonly twins: Map<Buffer, string>,
    private readonly follow: (file: string, bytes: Buffer) => void,
  ) {
    this.contents = new Map(
      [...inputs].map(([question, input]) => fileAmong(question, input)).filter((each) => each !== undefined),
    );
    this.byName = new Map([...this.contents.keys()].map((file) => [this.nameOf(file), file]));
  }

  outward(place: Place): Place {
    if (generatedId(place.file)) return place;
    const bytes = this.contents.get(place.file);
    return { ...place, file: (bytes && this.twins.get(bytes)) ?? this.nameOf(place.file) };
  }

  inward(place: Place): Place | { reason: string } {
    const known =
      this.byName.get(place.file) ?? [...this.contents].find(([, bytes]) => this.twins.get(bytes) === place.file)?.[0];
    if (known) return { ...place, file: known };
    const namesakes = likeliestFirst([...this.contents.keys()], place.file);
    const [best] = namesakes;
    if (!best || generatedId(place.file)) return place;
    // A name that leads to no file of the user's means the recording's own.
    if (!isFile(place.file) || whyUnreadable(place.file)) return { ...place, file: best };
    const own = normalizeLineEnds(textOf(place.file));
    const twin = namesakes.find((file) => normalizeLineEnds(decodeByMark(this.contents.get(file) as Buffer)) === own);
    if (!twin)
      return { reason: `This file differs from the one in the recording. Set the breakpoint in ${this.nameOf(best)}` };
    const bytes = this.contents.get(twin) as Buffer;
    this.twins.set(bytes, place.file);
    this.follow(place.file, bytes);
    return { ...place, file: twin };
  }

  textOf(name: string): string | undefined {
    const file = this.byName.get(name);
    const bytes = file && this.contents.get(file);
    if (!bytes) return undefined;
    try {
      return decodeXml(bytes, name, SILENT);
    } catch (error) {
      return unlessProblem(error) ?? decodeByMark(bytes);
    }
  }

  private nameOf(file: string): string {
    return (
      RECORDED_PREFIX + (isInside(file, this.cwd) ? path.relative(this.cwd, file) : file).replaceAll(path.sep, '/')
    );
  }
}

/** The files that have the name of `wanted`, those first that share the most folders with it. */
export function likeliestFirst(files: string[], wanted: string): string[] {
  const own = wanted.split(path.sep).reverse();
  const shared = (file: string): number =>
    [...file.split(path.sep).reverse(), undefined].findIndex((name, at) => name === undefined || name !== own[at]);
  return files.filter((file) => shared(file) > 0).sort((a, b) => shared(b) - shared(a) || a.length - b.length);
}

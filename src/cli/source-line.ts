import { generatedId, type Place } from '../problem';
import type { SessionApi } from '../session/api';
import { XmlLoader } from '../xml';

const ignore = (): void => undefined;
const LONGEST_SHOWN = 200;

/** The lines of a run's modules. They are read when the run loads them, so a later edit does not show a line that never ran. */
export class SourceLines {
  private readonly files = new Map<string, string[]>();
  private readonly loader = new XmlLoader({ catalogs: [], log: { warn: ignore, trace: ignore } });

  constructor(private readonly debug: SessionApi) {
    debug.on('loaded', (files) => {
      for (const file of files) if (!generatedId(file)) this.linesOf(file);
    });
  }

  /** A place's line after its number, or nothing if it cannot be read. */
  at({ file, line }: Place): string[] {
    const text = this.linesOf(file)[line - 1]?.trim();
    if (!text) return [];
    return [`  ${line}  ${text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text}`];
  }

  forget(): void {
    this.files.clear();
  }

  private linesOf(file: string): string[] {
    if (generatedId(file)) return this.debug.generatedSource(file).split(/\r\n?|\n/);
    const lines = this.files.get(file) ?? this.loader.linesOf(file);
    this.files.set(file, lines);
    return lines;
  }
}

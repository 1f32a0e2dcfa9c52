import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../src/package-path';

export type Files = Record<string, string | Uint8Array>;

/** Runs `action` when the current test ends. Outside a test, as in `beforeAll`, the caller cleans up. */
export function afterThisTest(action: () => void | Promise<void>): void {
  try {
    onTestFinished(action);
  } catch {}
}

/** A stylesheet around `body`, with `xs`, `map`, `array` and `f` declared and kept out of the result. */
export function stylesheet(body: string, version = '3.0'): string {
  return `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:f="urn:f" xmlns:map="http://www.w3.org/2005/xpath-functions/map"
  xmlns:array="http://www.w3.org/2005/xpath-functions/array" exclude-result-prefixes="xs f map array">
<xsl:output omit-xml-declaration="yes"/>
${body}
</xsl:stylesheet>
`;
}

/** The same files get the same folder if it is free, so that tests that share a stylesheet compile it once. */
function newFolder(files: Files): string {
  const hash = createHash('sha1').update(JSON.stringify(files)).digest('hex').slice(0, 10);
  const folder = path.join(os.tmpdir(), `xslt-dap-test-${process.pid}-${hash}`);
  const isFree = Object.keys(files).length > 0 && fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  return isFree ? folder : fs.mkdtempSync(folder);
}

/** A folder of test files. A comment such as `<!--@loop-->` marks its line as `loop`. */
export class Project {
  constructor(readonly folder: string) {}

  /** A temporary folder, removed when the test ends. */
  static create(files: Files = {}): Project {
    const project = new Project(fs.realpathSync(newFolder(files)));
    afterThisTest(() => project.remove());
    project.write(files);
    return project;
  }

  /** A temporary copy of a folder of this repository, such as `copyOf('samples', 'manual')`. */
  static copyOf(...segments: string[]): Project {
    const project = Project.create();
    fs.cpSync(packagePath(...segments), project.folder, { recursive: true });
    return project;
  }

  path(name: string): string {
    return path.resolve(this.folder, name);
  }

  /** The path as the editor sends it. */
  editorPath(name: string): string {
    return this.path(name);
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
  }

  remove(): void {
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** The first line of a file that contains `text`, for files that have no markers. */
  lineOf(name: string, text: string | RegExp): number {
    const lines = this.read(name).split('\n');
    const index = lines.findIndex((line) => (typeof text === 'string' ? line.includes(text) : text.test(line)));
    if (index < 0) throw new Error(`${name} has no line with ${text}`);
    return index + 1;
  }

  /** Where `<!--@marker-->` stands, in whichever file. */
  marker(marker: string): { file: string; line: number } {
    const comment = `<!--@${marker}-->`;
    const name = fs
      .readdirSync(this.folder, { recursive: true, encoding: 'utf8' })
      .find((each) => fs.statSync(this.path(each)).isFile() && this.read(each).includes(comment));
    if (!name) throw new Error(`No file has the marker ${comment}`);
    return { file: this.path(name), line: this.lineOf(name, comment) };
  }

  /** The marker of a line, or else `file:line`. */
  nameOf(file: string, line: number): string {
    if (file === '') return `generated:${line}`;
    const marker = /<!--@(.+?)-->/.exec(this.read(file).split('\n')[line - 1] ?? '')?.[1];
    return marker ?? `${path.relative(this.folder, file).replaceAll(path.sep, '/')}:${line}`;
  }
}

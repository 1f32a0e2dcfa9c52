import fs from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../src/package-path';

/** A stylesheet parameter. `name` is `Q{uri}local`, and `select` is XPath. */
export interface Parameter {
  name: string;
  select: string;
  isStatic: boolean;
}

/** Paths are absolute. */
export interface Case {
  name: string;
  stylesheet: string;
  xml?: string;
  initialTemplate?: string;
  initialMode?: string;
  params?: Parameter[];
  /** Result documents go here. */
  folder: string;
}

/** All that a transformation gives. Of one that fails, the result does not count. */
export interface Outcome {
  result?: string;
  messages: string[];
  /** Base64 by file, relative to the case's folder. */
  documents: Record<string, string>;
  /** The code, or `unknown` for an error without one. */
  error?: string;
}

/** An engine that has none of our code in it. */
export interface UntouchedEngine {
  run(testCase: Case): Promise<Outcome>;
  close(): Promise<void>;
}

/** A case that has no folder yet, and whose source document may be text. */
export interface Listed extends Omit<Case, 'folder'> {
  xmlText?: string;
  expectsError?: boolean;
}

/** W3C_CASES names another list in the same form. */
const list = process.env.W3C_CASES ?? packagePath('..', 'shared', 'w3c', 'cases.json');
export const casesFolder = path.dirname(list);

export function listedCases(): Listed[] {
  const inSuite = (file: string) => path.resolve(casesFolder, file);
  return JSON.parse(fs.readFileSync(list, 'utf8')).map((listed: Listed) => ({
    ...listed,
    stylesheet: inSuite(listed.stylesheet),
    xml: listed.xml && inSuite(listed.xml),
  }));
}

/** Makes a listed case runnable in a folder of its own. */
export function placeCase({ xmlText, ...listed }: Listed, scratch: string): Case {
  const folder = path.join(scratch, listed.name, 'out');
  fs.mkdirSync(folder, { recursive: true });
  if (xmlText === undefined) return { ...listed, folder };
  const xml = path.join(scratch, listed.name, 'source.xml');
  fs.writeFileSync(xml, xmlText);
  return { ...listed, xml, folder };
}

/** The launch attributes that run a case. */
export function attributesOf({ stylesheet, xml, initialTemplate, initialMode, params = [], folder }: Case) {
  const values = Object.fromEntries(params.map(({ name, select }) => [name, { xpath: select }]));
  return { stylesheet, xml, initialTemplate, initialMode, params: values, cwd: folder, logLevel: 'none' };
}

import { decodeByMark } from '../files';
import type { Inputs } from '../inputs/inputs';
import type { LaunchConfig } from '../launch/config';
import type { Place } from '../problem';
import { Problem, unlessProblem } from '../problem';
import type { CodeMap } from '../program/code-map';
import type { GeneratedModule } from '../program/given-module';
import type { Transformation } from '../transformation/transformation';
import { fileToUri, readBytes, XmlLoader } from '../xml';
import { uriOf } from '../xpath/names';
import type { SourceTrees } from './source-trees';

export const SCHEMATRON = 'http://purl.oclc.org/dsdl/schematron';
export const SVRL = 'http://purl.oclc.org/dsdl/svrl';
export const XSPEC = 'http://www.jenitennison.com/xslt/xspec';

export type LanguageName = 'Schematron' | 'XSpec';

/** A language that compiles to XSLT, by compilers that are themselves XSLT. */
export interface SourceLanguage {
  /** Throws a `Problem` at the line of a mistake. */
  generate(uri: string, tools: GeneratorTools): Promise<GeneratedCode>;
  checksIn(maps: CodeMap[]): NonNullable<Transformation['checksIn']>;
}

/** It is plain data, so that it can be cached and recorded. */
export interface GeneratedCode {
  /** The main one comes first. */
  modules: GeneratedModule[];
  maps: CodeMap[];
  initialTemplate?: string;
  /** The launch's parameters that were a compiler's, and so are not the run's. */
  takenParams?: string[];
  warnings: { message: string; place?: Place }[];
}

export interface GeneratorTools {
  config: LaunchConfig;
  /** For the authors' files. */
  trees: SourceTrees;
  /** The folder of a compiler that we carry. */
  carried(name: 'SchXslt2' | 'XSpec'): Promise<string>;
  /** Runs a compiler on a file, or on the result of an earlier one. Throws a `CompilerFailure` if it refuses its input. */
  compile(
    stylesheet: string,
    source: { uri: string; text?: string },
    params: LaunchConfig['params'],
  ): Promise<CompilerResult>;
}

export interface CompilerResult {
  text: string;
  /** Those of its messages that tell of something wrong. */
  complaints: string[];
  /** Those of the given parameters that it has. */
  takenParams: string[];
}

export class CompilerFailure extends Problem {}

/** Goes by the namespace of the file's root. A file that cannot be read has none, and fails later as a stylesheet. */
export function sourceLanguageOf(file: string, inputs: Inputs, catalogs: string[] = []): LanguageName | undefined {
  try {
    const uri = fileToUri(file);
    const text = decodeByMark(readBytes(inputs, uri).bytes);
    if (!text.includes(SCHEMATRON) && !text.includes(XSPEC)) return undefined;
    const [root = ''] = new XmlLoader({ catalogs, inputs }).leadingNames(uri, text.replace(/^\ufeff/, ''));
    return ({ [SCHEMATRON]: 'Schematron', [XSPEC]: 'XSpec' } as const)[uriOf(root)];
  } catch (error) {
    return unlessProblem(error);
  }
}

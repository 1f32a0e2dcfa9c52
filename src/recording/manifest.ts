import { DIALECT_CHOICES } from '../launch/attributes';
import type { EngineName } from '../launch/config';
import type { ValueType } from '../launch/value-types';
import { choice, flag, isRecord, listOf, mapOf, text, wrongValue } from '../launch/value-types';
import { isFileUri } from '../xml';
import type { RecordedLaunch, RecordedRun, RunOutcome } from './recording';

// The stored form of a recording. README.md in this folder describes it, and users keep such files, so it changes only with VERSION.

export const MANIFEST = 'manifest.json';
export const FORMAT = 'xslt-dap recording';
export const VERSION = 1;

/** An input. Its bytes are in the archive at `file`; any other answer stands here, or if it is long, at `answerFile`. */
export interface StoredInput {
  question: string[];
  file?: string;
  answer?: (string | null)[];
  answerFile?: string;
}

/** In the outcome, the result and each document is the path of a file in the archive. */
export interface StoredRun extends Omit<RecordedRun, 'inputs'> {
  inputs: StoredInput[];
}

export interface Manifest {
  format: typeof FORMAT;
  version: number;
  transformations: StoredRun[];
}

const optional = <T>(type: ValueType<T>): ValueType<T | undefined> => ({
  schema: type.schema,
  read: (value, at) => (value === undefined ? undefined : type.read(value, at)),
});

/** An object with these fields. Any further field is dropped. */
function objectOf<T>(fields: { [Name in keyof Required<T>]: ValueType<T[Name]> }): ValueType<T> {
  return {
    schema: { type: 'object' },
    read(value, at) {
      if (!isRecord(value)) throw wrongValue(value, at, 'an object');
      const types = Object.entries<ValueType<unknown>>(fields);
      return Object.fromEntries(
        types.map(([name, type]) => [name, type.read(value[name], { ...at, name: `${at.name}.${name}` })]),
      ) as T;
    },
  };
}

const fileUri: ValueType<string> = {
  schema: text.schema,
  read(value, at) {
    if (typeof value === 'string' && isFileUri(value)) return value;
    throw wrongValue(value, at, 'a file: URI');
  },
};

export const storedAnswer = listOf<string | null>({
  schema: text.schema,
  read: (value, at) => (value === null ? null : text.read(value, at)),
});

const engines: EngineName[] = ['saxonjs', 'saxon-java', 'compiled'];

export const storedRuns: ValueType<StoredRun[]> = listOf(
  objectOf<StoredRun>({
    name: text,
    engine: objectOf({ name: choice(engines), description: text }),
    isCopy: flag,
    launch: objectOf<RecordedLaunch>({
      stylesheet: optional(fileUri),
      xml: optional(fileUri),
      output: optional(fileUri),
      cwd: fileUri,
      catalogs: listOf(fileUri),
      packages: listOf(fileUri),
      saxonConfig: optional(fileUri),
      initialTemplate: optional(text),
      initialMode: optional(text),
      engine: choice([...engines, 'auto', 'fastest']),
      dialect: choice(DIALECT_CHOICES),
      xinclude: flag,
      params: mapOf(text),
      hasExtensionObjects: flag,
      isDitaOt: flag,
    }),
    inputs: listOf(
      objectOf<StoredInput>({
        question: listOf(text),
        file: optional(text),
        answer: optional(storedAnswer),
        answerFile: optional(text),
      }),
    ),
    outcome: objectOf<RunOutcome>({
      result: optional(text),
      messages: listOf(text),
      documents: mapOf(text),
      error: optional(objectOf<NonNullable<RunOutcome['error']>>({ code: optional(text), message: text })),
    }),
  }),
);

import { configurationProblem, type Problem } from '../problem';

export type JsonSchema = Record<string, unknown>;

export interface Reading {
  /** The attribute being read, as messages name it: `catalogs[1]`, `ditaOt.home`. */
  name: string;
  /** The folder that relative paths start from. */
  cwd: string;
  warn(message: string): void;
}

/** One kind of attribute value: how editors are told about it, and how we check it. */
export interface ValueType<T> {
  schema: JsonSchema;
  read(value: unknown, at: Reading): T;
}

export function wrongValue(value: unknown, at: Reading, expected: string): Problem {
  return configurationProblem(`"${at.name}" must be ${expected}, not ${JSON.stringify(value)}.`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether a value is `[]` or `{}`. Lua has one notation for both, so Neovim may send either. */
export function isEmptyTable(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.keys(value).length === 0;
}

/** A type whose valid values are taken as they are. `expected` completes "must be …". */
function checked<T>(schema: JsonSchema, expected: string, isValid: (value: unknown) => boolean): ValueType<T> {
  return {
    schema,
    read(value, at) {
      if (!isValid(value)) throw wrongValue(value, at, expected);
      return value as T;
    },
  };
}

export const flag = checked<boolean>({ type: 'boolean' }, 'true or false', (value) => typeof value === 'boolean');

export const text = checked<string>({ type: 'string' }, 'a string', (value) => typeof value === 'string');

/** One of `names`, in any letter case. An alias is accepted and read as the name it stands for. */
export function choice<T extends string>(names: T[], aliases: Record<string, T> = {}): ValueType<T> {
  const meanings = new Map([...names.map((name): [string, T] => [name, name]), ...Object.entries(aliases)]);
  const anyCase = [...meanings.keys()].join('|').replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  return {
    schema: { type: 'string', anyOf: [{ enum: names }, { pattern: `^(${anyCase})$` }] },
    read(value, at) {
      const meaning = typeof value === 'string' ? meanings.get(value.toLowerCase()) : undefined;
      if (!meaning) throw wrongValue(value, at, `one of ${names.join(', ')}`);
      return meaning;
    },
  };
}

export function listOf<T>(item: ValueType<T>): ValueType<T[]> {
  return {
    schema: { type: 'array', items: item.schema },
    read(value, at) {
      if (isEmptyTable(value)) return [];
      if (!Array.isArray(value)) throw wrongValue(value, at, 'a list in square brackets');
      return value.map((member, index) => item.read(member, { ...at, name: `${at.name}[${index}]` }));
    },
  };
}

/** A list, or its one member alone. */
export function oneOrListOf<T>(item: ValueType<T>): ValueType<T[]> {
  const list = listOf(item);
  return {
    schema: { anyOf: [item.schema, list.schema] },
    read: (value, at) => (typeof value === 'string' ? [item.read(value, at)] : list.read(value, at)),
  };
}

const isWord = (word: unknown): boolean => typeof word === 'string' && !word.includes('\0');

export const commandLine = checked<string[]>(
  { type: 'array', items: text.schema, minItems: 1 },
  'a list of a program and its arguments, such as ["mvn", "verify"]',
  (value) => Array.isArray(value) && Boolean(value[0]) && value.every(isWord),
);

export function mapOf<T>(entry: ValueType<T>): ValueType<Record<string, T>> {
  return {
    schema: { type: 'object', additionalProperties: entry.schema },
    read(value, at) {
      if (isEmptyTable(value)) return {};
      if (!isRecord(value)) throw wrongValue(value, at, 'an object such as {"name": "value"}');
      return Object.fromEntries(
        Object.entries(value).map(([key, member]) => [key, entry.read(member, { ...at, name: `${at.name}.${key}` })]),
      );
    },
  };
}

export const scalarSchema: JsonSchema = { type: ['string', 'number', 'boolean'] };

export function isScalar(value: unknown): value is string | number | boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

export const buildProperty: ValueType<string> = {
  schema: scalarSchema,
  read(value, at) {
    if (!isScalar(value)) throw wrongValue(value, at, 'a string, a number or a boolean');
    return String(value);
  },
};

const CLASS_NAME = /^[^\s/\\,]+$/;

export const className = checked<string>(
  { type: 'string', pattern: CLASS_NAME.source },
  'the full name of a class, such as "com.example.Helper"',
  (value) => typeof value === 'string' && CLASS_NAME.test(value),
);

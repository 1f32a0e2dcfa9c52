import type { ExtensionObject, ParamValue } from './config';
import { inputFile } from './path-types';
import {
  className,
  isRecord,
  isScalar,
  type JsonSchema,
  mapOf,
  scalarSchema,
  text,
  type ValueType,
  wrongValue,
} from './value-types';

const objectOfStrings = (...names: string[]): JsonSchema => ({
  type: 'object',
  properties: Object.fromEntries(names.map((name) => [name, text.schema])),
  required: names,
  additionalProperties: false,
});

export const parameterValue: ValueType<ParamValue> = {
  schema: { anyOf: [scalarSchema, objectOfStrings('xpath'), objectOfStrings('file')] },
  read(value, at) {
    if (isScalar(value)) return value;
    if (isRecord(value) && Object.keys(value).length === 1) {
      if (typeof value.xpath === 'string') return { xpath: value.xpath };
      if ('file' in value) return { file: inputFile.read(value.file, { ...at, name: `${at.name}.file` }) };
    }
    throw wrongValue(value, at, 'a string, a number, a boolean, {"xpath": "EXPRESSION"} or {"file": "DOCUMENT"}');
  },
};

const objectsByNamespace = mapOf<ExtensionObject>({
  schema: objectOfStrings('assembly', 'class'),
  read(value, at) {
    if (!isRecord(value) || Object.keys(value).sort().join() !== 'assembly,class') {
      throw wrongValue(value, at, 'an object such as {"assembly": "Shop.dll", "class": "Shop.Helper"}');
    }
    return {
      assembly: inputFile.read(value.assembly, { ...at, name: `${at.name}.assembly` }),
      class: className.read(value.class, { ...at, name: `${at.name}.class` }),
    };
  },
});

export const extensionObjects: ValueType<string | Record<string, ExtensionObject>> = {
  schema: { anyOf: [inputFile.schema, objectsByNamespace.schema] },
  read: (value, at) => (typeof value === 'string' ? inputFile : objectsByNamespace).read(value, at),
};

import { distance } from 'fastest-levenshtein';
import { isEmptyTable, isRecord, type JsonSchema, type ValueType, wrongValue } from './value-types';

export interface LaunchAttribute<T> {
  type: ValueType<T>;
  /** The description in Markdown, for editors' tooltips and the manual alike. */
  description: string;
  default?: T;
  /** How the manual describes a default that is not a fixed value. */
  defaultInWords?: string;
}

/** One entry for each field of `T`, so that the compiler notices a field without an attribute. */
export type AttributeTable<T> = { [Name in keyof Required<T>]: LaunchAttribute<NonNullable<T[Name]>> };
export type AnyAttributes = Record<string, LaunchAttribute<unknown>>;

export function schemaProperties(attributes: AnyAttributes): Record<string, JsonSchema> {
  return Object.fromEntries(
    Object.entries(attributes).map(([name, attribute]) => [
      name,
      {
        ...attribute.type.schema,
        description: attribute.description.replaceAll('`', ''),
        markdownDescription: attribute.description,
        ...(attribute.default === undefined ? {} : { default: attribute.default }),
      },
    ]),
  );
}

/** Whether a value counts as not given. Editors send null or an empty string for a prompt that was left blank. */
export function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || value === '';
}

/** The known name that `name` is probably a misspelling of. */
export function nearMiss(name: string, known: string[]): string | undefined {
  const slips = (candidate: string): number => distance(name.toLowerCase(), candidate.toLowerCase());
  const letters = (word: string): string => [...word].sort().join('');
  // Two letters that have changed places count as two slips.
  const allowed = (candidate: string): number => (candidate.length > 5 || letters(candidate) === letters(name) ? 2 : 1);
  return known.filter((candidate) => slips(candidate) <= allowed(candidate)).sort((a, b) => slips(a) - slips(b))[0];
}

/**
 * The type of an object of attributes. Editors add names of their own to a launch, so an unknown name gets a warning
 * only if it looks like a misspelling of ours. With `adviceOnUnknown`, every unknown name gets one.
 */
export function group<T>(table: AttributeTable<T>, adviceOnUnknown?: string): ValueType<T> {
  const attributes = table as AnyAttributes;
  return {
    schema: { type: 'object', properties: schemaProperties(attributes) },
    read(value, at) {
      if (!isRecord(value) && !isEmptyTable(value)) throw wrongValue(value, at, 'an object');
      const given = value as Record<string, unknown>;
      const fullName = (name: string): string => (at.name ? `${at.name}.${name}` : name);
      for (const name of Object.keys(given)) {
        if (Object.hasOwn(attributes, name)) continue;
        const meant = nearMiss(name, Object.keys(attributes));
        const advice = meant ? `Did you mean "${fullName(meant)}"?` : adviceOnUnknown;
        if (advice) at.warn(`"${fullName(name)}" is not a launch attribute. ${advice}`);
      }
      const fields = Object.entries(attributes).map(([name, attribute]) => [
        name,
        isAbsent(given[name])
          ? structuredClone(attribute.default)
          : attribute.type.read(given[name], { ...at, name: fullName(name) }),
      ]);
      return Object.fromEntries(fields.filter(([, field]) => field !== undefined));
    },
  };
}

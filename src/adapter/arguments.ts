import { isEmptyTable, isRecord } from '../launch/value-types';
import { Problem } from '../problem';

/** A request's arguments, which are checked as they are read. Null counts as left out. */
export class Arguments {
  constructor(
    readonly raw: unknown,
    private readonly prefix: string = '',
  ) {}

  optionalString(name: string): string | undefined {
    return this.read(name, 'a string', (value) => typeof value === 'string');
  }

  string(name: string): string {
    return this.optionalString(name) ?? this.missing(name);
  }

  /** Reads a whole number that is not negative: an id, a line, a column or a count. */
  optionalNumber(name: string): number | undefined {
    return this.read(name, 'a whole number, 0 or more', (value) => Number.isSafeInteger(value) && Number(value) >= 0);
  }

  number(name: string): number {
    return this.optionalNumber(name) ?? this.missing(name);
  }

  optionalBoolean(name: string): boolean | undefined {
    return this.read(name, 'true or false', (value) => typeof value === 'boolean');
  }

  optionalChoice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    return this.read(name, `one of ${choices.join(', ')}`, (value) => choices.includes(value as T));
  }

  optionalObject(name: string): Arguments | undefined {
    const value = this.read(name, 'an object', (each) => isRecord(each) || isEmptyTable(each));
    return value === undefined ? undefined : new Arguments(value, `${this.prefix}${name}.`);
  }

  object(name: string): Arguments {
    return this.optionalObject(name) ?? this.missing(name);
  }

  optionalList(name: string): unknown[] | undefined {
    const value = this.read<object>(name, 'a list', (each) => Array.isArray(each) || isEmptyTable(each));
    return value && Object.values(value);
  }

  list(name: string): unknown[] {
    return this.optionalList(name) ?? this.missing(name);
  }

  optionalObjects(name: string): Arguments[] | undefined {
    return this.optionalList(name)?.map((member, index) => new Arguments(member, `${this.prefix}${name}[${index}].`));
  }

  objects(name: string): Arguments[] {
    return this.optionalObjects(name) ?? this.missing(name);
  }

  private read<T>(name: string, expected: string, fits: (value: unknown) => boolean): T | undefined {
    const value = isRecord(this.raw) ? this.raw[name] : undefined;
    if (value === undefined || value === null) return undefined;
    if (!fits(value)) {
      throw new Problem(`The argument "${this.prefix}${name}" must be ${expected}, not ${JSON.stringify(value)}.`);
    }
    return value as T;
  }

  private missing(name: string): never {
    throw new Problem(`The argument "${this.prefix}${name}" is missing.`);
  }
}

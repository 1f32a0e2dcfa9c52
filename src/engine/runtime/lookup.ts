import { stringLiteral } from '../../xpath/ast';
import { LOOK_UP } from './vocabulary';

/** An expression that asks a service. Each argument must give one string. */
export function lookUp(service: string, ...args: string[]): string {
  return `${LOOK_UP}(${[stringLiteral(service), ...args].join(',')})`;
}

/** Makes a service for `lookUp` from a function. The arguments reach a service as one string, joined by NUL. */
export function lookUpService(
  answer: (...args: string[]) => string | undefined,
): (joined: string) => string | undefined {
  return (joined) => answer(...joined.split('\0'));
}

/** An expression that replaces each item of `items` with a service's answer for it, or keeps it if there is none. */
export function each(items: string, service: string, ...args: string[]): string {
  return `(${items})!(${lookUp(service, ".||''", ...args)},.)[1]`;
}

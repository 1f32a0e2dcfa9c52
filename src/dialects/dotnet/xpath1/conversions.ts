import { host, ownName, raise } from './host-calls';
import type { Typed } from './scope';

// XPath 1.0's conversions. Each gives an expression that can stand as an operand.

const first = (text: string): string => `data((${text})[1])`;

/** Prepares a value that the engine's compatibility mode will convert to a string. That gets only numbers wrong. */
export function forString({ text, type, callsScript }: Typed): string {
  // The engine would also go through all the nodes to take the first, and so call scripts too often.
  if (type === 'node-set' && callsScript) return `(${text})[1]`;
  return type === 'number' || type === 'any' ? host('string', first(text)) : text;
}

export function asString(value: Typed): string {
  return ['string', 'number', 'any'].includes(value.type) ? forString(value) : `string((${value.text})[1])`;
}

export function asNumber({ text, type }: Typed): string {
  return type === 'number' || type === 'later' ? text : host('number', first(text));
}

export function asBoolean({ text, type }: Typed): string {
  return type === 'boolean' ? text : `boolean((${text}))`;
}

/** `msxsl:node-set`. An atomic value becomes a document that holds its text. */
export function asNodeSet({ text, type }: Typed): string {
  if (type === 'node-set' || type === 'fragment') return `(${text})`;
  const value = `$${ownName('value')}`;
  return `(let ${value} := (${text}) return if (${value} instance of node()*) then ${value} else ${host('textDocument', `data(${value}[1])`)})`;
}

/** Prepares a value for a use that needs nodes. A result tree fragment raises an error there, as in XSLT 1.0. */
export function nodesOnly({ text, type }: Typed): string {
  const message = 'To use a result tree fragment as a node-set, first convert it with msxsl:node-set()';
  // The error stands in a predicate, which keeps the engine from raising it in code that never runs.
  return type === 'fragment' ? `(${text})[${raise('XTTE0520', message)}]` : text;
}

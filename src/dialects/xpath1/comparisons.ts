import { XS } from '../../xpath/names';
import { ours } from './generated-code';
import { Operand } from './operand';
import type { XPath1Scope } from './scope';

/**
 * Rewrites a comparison to follow XPath 1.0, 3.4. The engine differs in which strings are numbers, and in how often it
 * evaluates an operand.
 */
export function comparison(operator: string, left: Operand, right: Operand, scope: XPath1Scope): string {
  const operands = [left, right];
  const types = operands.map(({ type }) => type);
  const compared = (convert: (side: Operand) => string): string => operands.map(convert).join(` ${operator} `);
  const isOrdering = operator !== '=' && operator !== '!=';
  if (types.includes('later') || (types.includes('boolean') && !isOrdering)) return compared(({ text }) => text);
  if (types.includes('boolean')) return compared((side) => besideBoolean(side, scope));

  const isNumeric = isOrdering || types.includes('number');
  if (!isNumeric && types.includes('any') && operands.every(mayHoldNumber)) return equality(operator, operands, scope);
  const sides = operands.map((side, index) => {
    // A boolean is compared as a number only by "<" and the like, and only with another atomic value.
    const keepsBoolean = side.type === 'any' && !(isOrdering && operands[1 - index]?.isAtomic);
    return !isNumeric ? side.text : keepsBoolean ? numbersOrBoolean(side.text, scope) : side.eachAsNumber();
  });

  // When a node-set is compared, .NET evaluates the other operand anew for each node.
  const nodesAt = types.indexOf('node-set');
  const other = operands[1 - nodesAt];
  if (!other?.isAtomic || !other.hasEffects) return sides.join(` ${operator} `);
  const item = `$${ours('item')}`;
  return `(some ${item} in ${sides[nodesAt]} satisfies ${sides.with(nodesAt, item).join(` ${operator} `)})`;
}

function mayHoldNumber({ literal }: Operand): boolean {
  return literal === undefined || /\d|INF/.test(literal);
}

/** "=" or "!=", where only the run can tell whether numbers are compared. */
function equality(operator: string, operands: Operand[], scope: XPath1Scope): string {
  const names = ['left', 'right'].map((name) => `$${ours(name)}`);
  const bindings = operands.map(({ text }, index) => `${names[index]} := ${text}`);
  const tests = names.flatMap((name, at) =>
    operands[at]?.type === 'any' ? `${name} instance of Q{${XS}}numeric` : [],
  );
  const asNumbers = names.map((name, at) =>
    operands[at]?.type === 'any' ? numbersOrBoolean(name, scope) : new Operand(name, 'node-set', scope).eachAsNumber(),
  );
  const [numeric, plain] = [asNumbers, names].map((sides) => sides.join(` ${operator} `));
  return `(let ${bindings.join(', ')} return if (${tests.join(' or ')}) then ${numeric} else ${plain})`;
}

function numbersOrBoolean(text: string, { processor }: XPath1Scope): string {
  return `((${text}) ! (if (. instance of Q{${XS}}boolean) then . else ${processor.convert('number', 'data(.)')}))`;
}

/** The number for one side of "<" and the like, where one side is a boolean. A node-set then counts as a boolean too. */
function besideBoolean(side: Operand, scope: XPath1Scope): string {
  if (side.isAtomic) return side.asNumber();
  if (side.type !== 'any') return `number(${side.asBoolean()})`;
  const value = `$${ours('value')}`;
  const atomic = new Operand(value, 'any', scope).asNumber();
  return `(let ${value} := ${side.text} return if (${value} instance of node()*) then number(exists(${value})) else ${atomic})`;
}

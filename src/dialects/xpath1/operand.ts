import type { Expression } from '../../xpath/ast';
import { ours, raiseIfReached } from './generated-code';
import type { XPath1Scope, XPathType } from './scope';
import { hasEffects, isSmallInteger, xpath1TypeOf } from './types';

/** An expression as rewritten so far, with XPath 1.0's conversions. Each gives text that can stand as an operand. */
export class Operand {
  /** `node` is the expression as written, if it is the user's. */
  constructor(
    readonly text: string,
    readonly type: XPathType,
    private readonly scope: XPath1Scope,
    readonly node?: Expression,
  ) {}

  static of(node: Expression, text: string, scope: XPath1Scope): Operand {
    return new Operand(text, xpath1TypeOf(node, scope), scope, node);
  }

  get hasEffects(): boolean {
    return this.node !== undefined && hasEffects(this.node, this.scope);
  }

  /** The value, if this is a string literal. */
  get literal(): string | undefined {
    return this.node?.kind === 'string' ? this.node.value : undefined;
  }

  get isAtomic(): boolean {
    return ['string', 'number', 'boolean'].includes(this.type);
  }

  /** Prepares a value that the engine's compatibility mode will convert to a string. That gets only numbers wrong. */
  forString(): string {
    const { text, type, node, scope } = this;
    // The engine would also go through all the nodes to take the first, and so call scripts too often.
    if (type === 'node-set' && this.hasEffects) return `(${text})[1]`;
    if (type === 'number' && node && isSmallInteger(node, scope)) return `string(${text})`;
    return type === 'number' || type === 'any' ? scope.processor.convert('string', this.first()) : text;
  }

  asString(): string {
    if (this.type === 'string') return this.text;
    return this.type === 'number' || this.type === 'any' ? `string(${this.forString()})` : `string((${this.text})[1])`;
  }

  asNumber(): string {
    const { text, type } = this;
    return type === 'number' || type === 'later' ? text : this.scope.processor.convert('number', this.first());
  }

  asBoolean(): string {
    return this.type === 'boolean' ? this.text : `boolean((${this.text}))`;
  }

  /** As a `node-set` function converts it: an atomic value becomes a text node in a document of its own. */
  asNodeSet(atomicAs: 'text' | 'document'): string {
    if (this.type === 'node-set' || this.type === 'fragment') return `(${this.text})`;
    const value = `$${ours('value')}`;
    const tree = `${ours('tree')}(${new Operand(value, 'any', this.scope).asString()})`;
    const nodes = atomicAs === 'text' ? `${tree}/node()` : tree;
    return `(let ${value} := (${this.text}) return if (${value} instance of node()*) then ${value} else ${nodes})`;
  }

  /** Prepares a value for a use that needs nodes. Anything else raises an error there, as in XSLT 1.0. */
  nodesOnly(): string {
    if (this.isAtomic) return raiseIfReached('XPTY0004', `A node-set is needed here, but this is a ${this.type}`);
    if (this.type !== 'fragment') return this.text;
    const advice = `first convert it with ${this.scope.processor.nodeSetFunction}()`;
    return raiseIfReached('XTTE0520', `To use a result tree fragment as a node-set, ${advice}`);
  }

  /** Like `nodesOnly`, for a function's argument. */
  asNodeArgument(): string {
    return this.type === 'fragment' && this.scope.processor.passesFragmentsAsNodes ? this.text : this.nodesOnly();
  }

  /** One number for each node, or for the one atomic value. */
  eachAsNumber(): string {
    if (this.type !== 'node-set' && this.type !== 'any') return this.asNumber();
    return `((${this.text}) ! ${this.scope.processor.convert('number', 'data(.)')})`;
  }

  /** One string for each node, or for the one atomic value. Nodes may stay as they are. */
  eachAsString(): string {
    if (this.type === 'any') return `((${this.text}) ! ${this.scope.processor.convert('string', 'data(.)')})`;
    return this.isAtomic ? this.asString() : this.text;
  }

  private first(): string {
    return this.isAtomic ? this.text : `data((${this.text})[1])`;
  }
}

import type { Element, Node } from 'slimdom';
import { dbg, FIRST_SLOT } from '../engine/runtime/vocabulary';
import type { Binding, ContextFunction, Focus, LexicalScope } from './probe-table';
import type { InsertionPoint, TableBuilder } from './table-builder';
import { createTagged } from './tagged';

/** Gathers the values that one layer captures, and what the debugger needs to find them again. */
export class Layer {
  private readonly values: string[] = [];
  private readonly scope: LexicalScope = { isCaptured: true, bindings: [] };

  constructor(private readonly builder: TableBuilder) {}

  slot(expression: string): number {
    return FIRST_SLOT + this.values.push(expression) - 1;
  }

  focus(focus: Focus): this {
    this.scope.focus = focus;
    return this;
  }

  answer(name: ContextFunction, expression = `${name}()`): this {
    this.scope.answers = { ...this.scope.answers, [name]: this.slot(expression) };
    return this;
  }

  variable(declaration: Element): this {
    const binding = this.builder.binding(declaration, { kind: 'slot', slot: FIRST_SLOT + this.values.length });
    this.slot(`$${binding.name}`);
    return this.bind(binding);
  }

  bind(binding: Binding): this {
    this.scope.bindings.push(binding);
    return this;
  }

  /** Nests this layer in that of `point`, which must be in a variable. Returns the insertion point inside it. */
  inside(point: InsertionPoint): InsertionPoint {
    this.scope.parent = point.scope;
    this.scope.isCaptured = this.values.length > 0;
    return this.enter(point, this.builder.notation.layer(point.layer, this.values));
  }

  /**
   * Makes this layer the first of a frame, and returns the insertion point inside it. `caller` is an expression for the
   * call record.
   */
  startFrame(point: InsertionPoint, caller: string): InsertionPoint {
    return this.enter(point, this.builder.notation.frame(caller, this.values));
  }

  /** Like `startFrame`, for the frame of an expression, which still sees the variables and the focus of its instruction. */
  startExpression(point: InsertionPoint, instruction: string): InsertionPoint {
    Object.assign(this.scope, { parent: point.scope, startsExpression: true });
    return this.startFrame(point, instruction);
  }

  private enter(point: InsertionPoint, layer: string): InsertionPoint {
    return {
      ...point,
      scope: this.builder.addScope(this.scope),
      layer: this.scope.isCaptured ? layer : point.layer,
      locals: [...point.locals, ...this.scope.bindings.map(({ name }) => name)],
    };
  }
}

export function isNamed(point: InsertionPoint): boolean {
  return point.layer.startsWith('$');
}

/** The same insertion point with a variable's name for its layer. The caller binds it, by `let` or `xsl:variable`. */
export function named(point: InsertionPoint): InsertionPoint {
  return { ...point, layer: `$${dbg(`layer${point.level}`)}`, level: point.level + 1 };
}

/** Makes sure that the insertion point's layer is in a variable, and declares one before `next` if it is not. */
export function declareLayer(point: InsertionPoint, parent: Element, next: Node | null): InsertionPoint {
  if (isNamed(point)) return point;
  const declared = named(point);
  parent.insertBefore(createTagged(parent, 'variable', { name: declared.layer.slice(1), select: point.layer }), next);
  return declared;
}

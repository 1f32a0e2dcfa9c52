import type { Element, Node } from 'slimdom';
import { createTagged, dbg, FIRST_SLOT } from '../engine/runtime/vocabulary';
import type { Binding, ContextFunction, Focus, LexicalScope } from './probe-table';
import type { Site, TableBuilder } from './table-builder';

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

  /** This layer inside the one of `site`, which must be a variable. */
  inside(site: Site): Site {
    this.scope.parent = site.scope;
    this.scope.isCaptured = this.values.length > 0;
    return this.enter(site, this.builder.notation.layer(site.layer, this.values));
  }

  /** This layer as the start of a frame. `caller` is an expression for the call record. */
  startFrame(site: Site, caller: string): Site {
    return this.enter(site, this.builder.notation.frame(caller, this.values));
  }

  private enter(site: Site, layer: string): Site {
    return {
      ...site,
      scope: this.builder.addScope(this.scope),
      layer: this.scope.isCaptured ? layer : site.layer,
      locals: [...site.locals, ...this.scope.bindings.map(({ name }) => name)],
    };
  }
}

export function isNamed(site: Site): boolean {
  return site.layer.startsWith('$');
}

/** Gives the site's layer a name, for `let` or `xsl:variable` to bind. */
export function named(site: Site): Site {
  return { ...site, layer: `$${dbg(`layer${site.level}`)}`, level: site.level + 1 };
}

/** Makes sure that the site's layer is in a variable, declared before `next`. */
export function declareLayer(site: Site, parent: Element, next: Node | null): Site {
  if (isNamed(site)) return site;
  const declared = named(site);
  parent.insertBefore(createTagged(parent, 'variable', { name: declared.layer.slice(1), select: site.layer }), next);
  return declared;
}

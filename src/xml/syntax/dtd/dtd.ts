import type { EntityScope } from '../references';
import type { AttributeDeclaration, Declarations, Entity } from './declarations';

export interface AttributeRules {
  /** The attributes of any type but CDATA, and their types. */
  tokenized: Map<string, string>;
  defaults: { name: string; value: string }[];
}

export interface AttributeName {
  element: string;
  attribute: string;
}

/** The DTD of one document: its internal subset, which wins, then the external one, which documents share. */
export class Dtd implements EntityScope {
  readonly missing: string[];
  readonly files: string[];
  /** The attribute rules of each element name that the document has used; null if it has no declared attributes. */
  private readonly rules = new Map<string, AttributeRules | null>();

  constructor(private readonly subsets: Declarations[]) {
    this.missing = subsets.flatMap((subset) => subset.missing);
    this.files = subsets.flatMap((subset) => [...subset.files]);
  }

  get isEmpty(): boolean {
    return this.subsets.length === 0;
  }

  entity(name: string): Entity | undefined {
    return this.subsets[0]?.entities.get(name) ?? this.subsets[1]?.entities.get(name);
  }

  attributeRules(element: string): AttributeRules | null {
    if (this.isEmpty) return null;
    let rules = this.rules.get(element);
    if (rules === undefined) {
      rules = this.collectRules(element);
      this.rules.set(element, rules);
    }
    return rules;
  }

  /** The attributes declared with one of these types, for the elements that occur in the document. */
  attributesOfType(...types: string[]): AttributeName[] {
    return [...this.rules].flatMap(([element, rules]) =>
      [...(rules?.tokenized ?? [])]
        .filter(([, type]) => types.includes(type))
        .map(([attribute]) => ({ element, attribute })),
    );
  }

  /** The names of the elements that occur in the document and are declared to hold only elements. */
  elementOnlyNames(): string[] {
    const declared = (name: string): boolean | undefined =>
      this.subsets[0]?.elementOnly.get(name) ?? this.subsets[1]?.elementOnly.get(name);
    return [...this.rules.keys()].filter(declared);
  }

  unparsedEntities(): Entity[] {
    return this.subsets
      .flatMap((subset) => [...subset.entities.values()])
      .filter((entity) => entity.notation && this.entity(entity.name) === entity);
  }

  private collectRules(element: string): AttributeRules | null {
    const declared = new Map<string, AttributeDeclaration>();
    for (const subset of this.subsets) {
      for (const [name, attribute] of subset.attributes.get(element) ?? []) {
        if (!declared.has(name)) declared.set(name, attribute);
      }
    }
    if (declared.size === 0) return null;
    const rules: AttributeRules = { tokenized: new Map(), defaults: [] };
    for (const { name, type, defaultValue } of declared.values()) {
      if (type !== 'CDATA') rules.tokenized.set(name, type);
      if (defaultValue !== undefined) rules.defaults.push({ name, value: defaultValue });
    }
    return rules;
  }
}

export interface ExternalId {
  publicId: string | undefined;
  /** The system id as it is written, which may be relative. */
  systemId: string;
  /** The URI of the file that holds the declaration. */
  baseUri: string;
}

export interface Entity {
  /** The entity's name. That of a parameter entity starts with "%". */
  name: string;
  /** An internal entity's replacement text. */
  value: string | undefined;
  id: ExternalId | undefined;
  /** The notation after NDATA, which only an unparsed entity has. */
  notation: string | undefined;
  /** Set if it may not be used, to the parameter entity before it that was not read. */
  withheldBy?: string;
}

export interface AttributeDeclaration {
  name: string;
  /** A keyword such as `CDATA` or `ID`; an enumeration is `NMTOKEN`. */
  type: string;
  defaultValue: string | undefined;
}

export function referenceTo({ name }: Entity): string {
  return name.startsWith('%') ? `${name};` : `&${name};`;
}

export function describeId({ publicId, systemId }: ExternalId): string {
  return publicId === undefined ? `"${systemId}"` : `"${publicId}" ("${systemId}")`;
}

/** What one subset of a DTD declares. Of two declarations of the same thing, the first counts. */
export class Declarations {
  readonly entities = new Map<string, Entity>();
  /** The attribute declarations, by element name and then by attribute name. */
  readonly attributes = new Map<string, Map<string, AttributeDeclaration>>();
  /** Whether each declared element may hold elements only. */
  readonly elementOnly = new Map<string, boolean>();
  readonly files = new Set<string>();
  /** Descriptions of the files that were not found. */
  readonly missing: string[] = [];
  /**
   * A parameter entity that was not read. It might have declared anything first, so what follows it is not applied
   * (XML 1.0, 5.1). Parameter entities still are, as the rest could not be parsed without them.
   */
  withheldBy?: string;
  /** Whether a declaration was not applied for that reason. */
  hasWithheld = false;

  addEntity(entity: Entity): void {
    if (this.entities.has(entity.name)) return;
    const withheldBy = entity.name.startsWith('%') ? undefined : this.withheldBy;
    this.hasWithheld ||= withheldBy !== undefined;
    this.entities.set(entity.name, withheldBy ? { ...entity, id: undefined, notation: undefined, withheldBy } : entity);
  }

  addAttribute(element: string, attribute: AttributeDeclaration): void {
    this.hasWithheld ||= this.withheldBy !== undefined;
    if (this.withheldBy) return;
    const list = this.attributes.get(element) ?? new Map<string, AttributeDeclaration>();
    this.attributes.set(element, list);
    if (!list.has(attribute.name)) list.set(attribute.name, attribute);
  }
}

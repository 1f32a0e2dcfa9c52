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

  addEntity(entity: Entity): void {
    if (!this.entities.has(entity.name)) this.entities.set(entity.name, entity);
  }

  addAttribute(element: string, attribute: AttributeDeclaration): void {
    const list = this.attributes.get(element) ?? new Map<string, AttributeDeclaration>();
    this.attributes.set(element, list);
    if (!list.has(attribute.name)) list.set(attribute.name, attribute);
  }
}

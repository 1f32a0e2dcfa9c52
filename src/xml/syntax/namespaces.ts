import { nameEnd } from './characters';
import type { Cursor } from './cursor';
import { findDuplicate, type StartTag, type TagAttribute } from './start-tag';

export const xmlNamespace = 'http://www.w3.org/XML/1998/namespace';
const xmlnsNamespace = 'http://www.w3.org/2000/xmlns/';

/** The prefixes in scope, and the rules of Namespaces in XML. */
export class NamespaceScopes {
  /** The URI of each prefix in scope. The prefix '' is that of the default namespace, and the URI '' means none. */
  private readonly bindings = new Map([['xml', xmlNamespace]]);
  private readonly shadowed: { depth: number; prefix: string; uri: string }[] = [];
  private depth = 0;

  constructor(private readonly cursor: Cursor) {}

  /** Takes in the tag's declarations, and fills in the namespaces of its names. */
  open(tag: StartTag): void {
    this.depth++;
    let prefixedCount = 0;
    for (const attribute of tag.attributes) {
      if (attribute.name === 'xmlns' || attribute.name.startsWith('xmlns:')) this.declare(attribute);
      else if (attribute.name.includes(':')) prefixedCount++;
    }
    tag.namespace = tag.name.includes(':') ? this.lookUp(tag.name, tag.start) : this.bindings.get('') || null;
    if (prefixedCount === 0) return;
    const prefixed = tag.attributes.filter(({ name, namespace }) => namespace === null && name.includes(':'));
    for (const attribute of prefixed) attribute.namespace = this.lookUp(attribute.name, attribute.start);
    if (prefixedCount === 1) return;
    const twin = findDuplicate(prefixed, ({ name, namespace }) => `${name.slice(name.indexOf(':'))} ${namespace}`);
    if (twin) this.cursor.fail(`The attribute "${twin.name}" is given twice, under two prefixes`, twin.start);
  }

  close(): void {
    for (let last = this.shadowed.at(-1); last?.depth === this.depth; last = this.shadowed.at(-1)) {
      this.bindings.set(last.prefix, last.uri);
      this.shadowed.pop();
    }
    this.depth--;
  }

  private declare(attribute: TagAttribute): void {
    const { name, value, start } = attribute;
    if (name !== 'xmlns') this.prefixOf(name, start);
    const prefix = name.slice('xmlns:'.length);
    if (prefix === 'xmlns' || value === xmlnsNamespace || (prefix === 'xml') !== (value === xmlNamespace)) {
      this.cursor.fail(`${name}="${value}" changes a reserved prefix or namespace`, start);
    }
    if (prefix && !value && !this.cursor.isXml11) this.cursor.fail(`${name} must not be empty`, start);
    attribute.namespace = xmlnsNamespace;
    this.shadowed.push({ depth: this.depth, prefix, uri: this.bindings.get(prefix) ?? '' });
    this.bindings.set(prefix, value);
  }

  private lookUp(name: string, start: number): string {
    const prefix = this.prefixOf(name, start);
    return this.bindings.get(prefix) || this.cursor.fail(`The prefix "${prefix}" of "${name}" is not declared`, start);
  }

  private prefixOf(name: string, start: number): string {
    const colon = name.indexOf(':');
    if (colon === 0 || name.includes(':', colon + 1) || nameEnd(name, colon + 1) === colon + 1) {
      this.cursor.fail(`"${name}" is not a valid name: a colon must stand between a prefix and a local name`, start);
    }
    return name.slice(0, colon);
  }
}

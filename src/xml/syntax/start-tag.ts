import { costs, formatCount, limits } from '../limits';
import type { Cursor } from './cursor';
import type { AttributeRules, Dtd } from './dtd/dtd';
import { collapseSpaces, readAttributeValue } from './references';

export interface TagAttribute {
  name: string;
  value: string;
  /** The offset of the attribute's name; for a default from the DTD, that of the tag. */
  start: number;
  /** Set by `Namespaces`. */
  namespace: string | null;
}

export interface StartTag {
  name: string;
  /** Set by `Namespaces`. */
  namespace: string | null;
  /** The `writtenCount` attributes that stand in the tag, and then the defaults from the DTD. */
  attributes: TagAttribute[];
  writtenCount: number;
  /** Whether a written attribute value depends on the DTD: it uses a declared entity, or its type collapses spaces. */
  needsDtd: boolean;
  isEmpty: boolean;
  /** With `end`: the offsets of `<` and of just after `>`, in the cursor's text. */
  start: number;
  end: number;
}

const declaredEntityReference = /&(?!#|(?:lt|gt|amp|quot|apos);)/;

/** Real DTDs give an element a few defaults. Only those beyond this number cost the expansion budget a node each. */
const usualDefaults = 8;

export function readStartTag(cursor: Cursor, dtd: Dtd): StartTag {
  const start = cursor.at++;
  const name = cursor.name('an element name (write "&lt;" for a less-than sign)');
  const attributes: TagAttribute[] = [];
  let needsDtd = false;
  let isEmpty = false;
  for (;;) {
    const spaced = cursor.skipSpace();
    const next = cursor.text[cursor.at];
    if (next === '>') break;
    if (next === '/') {
      cursor.at++;
      if (!cursor.sees('>')) cursor.failExpecting('">" after "/"');
      isEmpty = true;
      break;
    }
    if (!spaced) cursor.failExpecting(`white space, ">" or "/>" in the tag <${name}>`);
    if (readAttribute(cursor, dtd, attributes)) needsDtd = true;
  }
  const writtenCount = attributes.length;
  const tag = { name, namespace: null, attributes, writtenCount, needsDtd, isEmpty, start, end: ++cursor.at };
  if (writtenCount > 1) {
    const twin = findDuplicate(attributes, (attribute) => attribute.name);
    if (twin) cursor.fail(`The attribute "${twin.name}" is given twice on <${name}>`, twin.start);
  }
  if (cursor.isCopy) cursor.spend(costs.node * (1 + writtenCount), start);
  const rules = dtd.attributeRules(name);
  if (rules) applyRules(cursor, tag, rules);
  return tag;
}

/** Reads one attribute into `attributes`, and returns whether its value refers to a declared entity. */
function readAttribute(cursor: Cursor, dtd: Dtd, attributes: TagAttribute[]): boolean {
  const start = cursor.at;
  if (attributes.length >= limits.attributesPerElement) {
    cursor.fail(`This element has more attributes than the limit of ${formatCount(limits.attributesPerElement)}`);
  }
  const name = cursor.name('an attribute name, ">" or "/>"');
  cursor.skipSpace();
  if (!cursor.take('=')) cursor.failExpecting(`"=" after the attribute name "${name}"`);
  cursor.skipSpace();
  const valueStart = cursor.at + 1;
  const value = readAttributeValue(cursor, dtd);
  attributes.push({ name, value, start, namespace: null });
  return !dtd.isEmpty && declaredEntityReference.test(cursor.text.slice(valueStart, cursor.at - 1));
}

export function findDuplicate(
  attributes: TagAttribute[],
  keyOf: (attribute: TagAttribute) => string,
): TagAttribute | undefined {
  const seen = new Set<string>();
  return attributes.find((attribute) => seen.size === seen.add(keyOf(attribute)).size);
}

function applyRules(cursor: Cursor, tag: StartTag, rules: AttributeRules): void {
  const { attributes } = tag;
  for (const attribute of attributes) {
    if (!rules.tokenized.has(attribute.name)) continue;
    const collapsed = collapseSpaces(attribute.value);
    if (collapsed !== attribute.value) tag.needsDtd = true;
    attribute.value = collapsed;
  }
  if (rules.defaults.length === 0) return;
  const written = tag.writtenCount > 0 ? new Set(attributes.map((attribute) => attribute.name)) : undefined;
  for (const { name, value } of rules.defaults) {
    if (written?.has(name)) continue;
    const isOneOfMany = attributes.length - tag.writtenCount >= usualDefaults;
    cursor.spend(name.length + value.length + (isOneOfMany ? costs.node : ' =""'.length), tag.start);
    attributes.push({ name, value, start: tag.start, namespace: null });
  }
}

import vm from 'node:vm';
import { type Node, parseXmlDocument, serializeToWellFormedString } from 'slimdom';
import { messageOf } from '../../problem';
import { formatCount, limits } from '../limits';
import { escapeMarkup } from '../sinks/plain-text';
import type { AttributeName } from '../syntax/dtd/dtd';
import { type Item, type Listed, listElements, serialize } from './infoset';

/** A pointer cannot be read, or finds nothing. XInclude takes either for a resource that is missing. */
export class PointerFault extends Error {}

/** No fallback takes the place of such a pointer, as it may well find something. */
export class PointerTooCostly extends Error {}

/** The index of an element in `Pointable.elements`, or the markup of another node. */
export type Found = number | string;

/** A document that XPointers can point into. Its indexes are built once, however many pointers there are. */
export class Pointable {
  readonly elements: Listed[];
  private readonly ids = new Map<string, number>();
  /** The indexes of each element's child elements. The document is -1. */
  private readonly children = new Map<number, number[]>();
  private tree?: { document: Node; indexes: Map<Node, number> };

  constructor(
    private readonly items: Item[],
    idAttributes: AttributeName[],
  ) {
    this.elements = listElements(items);
    const declared = new Map(idAttributes.map(({ element, attribute }) => [element, attribute]));
    for (const [index, { element, parent }] of this.elements.entries()) {
      for (const name of ['xml:id', declared.get(element.name)]) {
        const id = name && element.attributes.get(name)?.trim();
        if (id && !this.ids.has(id)) this.ids.set(id, index);
      }
      if (!this.children.has(parent)) this.children.set(parent, []);
      this.children.get(parent)?.push(index);
    }
  }

  /** What the first part of a pointer that finds anything finds. Throws a `PointerFault`. */
  find(pointer: string): Found[] {
    const isShorthand = /^[^\s()/]+$/.test(pointer);
    const namespaces = new Map<string, string>();
    for (const [scheme, data] of isShorthand ? [['element', pointer] as const] : partsOf(pointer)) {
      const [, prefix, uri] = (scheme === 'xmlns' && /^\s*([^\s=]+)\s*=\s*(.*)$/s.exec(data)) || [];
      if (prefix && uri !== undefined) namespaces.set(prefix, uri);
      const found =
        scheme === 'element'
          ? this.byChildSequence(data)
          : /^xp(ointer|ath1)$/.test(scheme)
            ? this.byXPath(data, namespaces)
            : [];
      if (found.length > 0) return found;
    }
    throw new PointerFault(
      `The xpointer "${pointer}" finds nothing${isShorthand ? ', as no xml:id and no ID of a DTD has that value' : ''}`,
    );
  }

  private byChildSequence(data: string): Found[] {
    const [id = '', ...steps] = data.split('/');
    let index = id === '' ? -1 : this.ids.get(id);
    for (const step of steps) index = index === undefined ? index : this.children.get(index)?.[Number(step) - 1];
    return index === undefined || index < 0 ? [] : [index];
  }

  /** The scheme `xpointer()` is no part of XInclude 1.0, but xsltproc has it, and DocBook's users rely on that. */
  private byXPath(xpath: string, namespaces: Map<string, string>): Found[] {
    const [, id] = /^\s*id\(\s*["']([^"'\s]+)["']\s*\)\s*$/.exec(xpath) ?? [];
    if (id) return this.byChildSequence(id);
    const { evaluateXPathToNodes }: typeof import('fontoxpath') = require('fontoxpath');
    const { document, indexes } = this.asTree();
    const withIds = xpath.replace(
      /^\s*id\(\s*["']([^"'\s]+)["']\s*\)/,
      (_, name: string) => `(//*)[${(this.ids.get(name) ?? -1) + 1}]`,
    );
    const timeout = Math.round(limits.pointerMs + limits.pointerMsPerElement * this.elements.length);
    try {
      const options = { namespaceResolver: (prefix: string) => namespaces.get(prefix) ?? null };
      const evaluate = (): Node[] => evaluateXPathToNodes<Node>(withIds, document, null, null, options);
      return (vm.runInNewContext('evaluate()', { evaluate }, { timeout }) as Node[]).flatMap((node): Found[] => {
        if (node === document) return [0];
        if (node.nodeType === 2) throw new Error('an attribute cannot be included');
        return [
          indexes.get(node) ??
            (node.nodeType === 3 ? escapeMarkup(node.nodeValue ?? '') : serializeToWellFormedString(node)),
        ];
      });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT')
        throw new PointerTooCostly(`The xpointer "${xpath}" takes longer than the limit of ${formatCount(timeout)} ms`);
      throw new PointerFault(
        `The xpointer "${xpath}" cannot be used: ${
          messageOf(error)
            .trim()
            .split('\n')
            .findLast((line) => /XP\w\w\d{4}|attribute/.test(line)) ?? 'it is not XPath'
        }`,
      );
    }
  }

  private asTree(): NonNullable<Pointable['tree']> {
    if (this.tree) return this.tree;
    const document = parseXmlDocument(serialize(this.items).text);
    this.tree = {
      document,
      indexes: new Map(document.getElementsByTagName('*').map((element, index) => [element, index])),
    };
    return this.tree;
  }
}

/** Splits `scheme(data) scheme(data)…`, in which "^" escapes a parenthesis or itself. */
function partsOf(pointer: string): [scheme: string, data: string][] {
  const parts: [string, string][] = [];
  let [scheme, data, depth] = ['', '', 0];
  for (const [piece] of pointer.matchAll(/\^[()^]|./gs)) {
    if (piece === ')' && --depth === 0) {
      parts.push([scheme.trim(), data]);
      [scheme, data] = ['', ''];
    } else if (depth > 0) data += piece.length > 1 ? piece.slice(1) : piece;
    else if (piece !== '(') scheme += piece;
    if (piece === '(') depth++;
  }
  if (depth !== 0 || scheme.trim() || parts.length === 0) throw new PointerFault(`"${pointer}" is not an XPointer`);
  return parts;
}

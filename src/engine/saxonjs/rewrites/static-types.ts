import type { Element, Node } from 'slimdom';
import {
  expandedNameOf,
  inheritedAttribute,
  isElement,
  namespacesAt,
  xsltChildren,
  xsltName,
} from '../../../stylesheet/dom';
import { isExtensionInstruction } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';
import type { Expression } from '../../../xpath/ast';
import { expandName } from '../../../xpath/names';
import { parseXPath } from '../../../xpath/parser';
import { branchesOf, linksOf } from '../../../xpath/pattern';
import { contentOf } from './wrapping';

/** A sequence type of nodes, or of any items. */
export interface SequenceType {
  /** The name of the kind test, such as `element`, or else `item`. */
  kind: string;
  /** The element's name as `Q{uri}local`, if the type has one. */
  name?: string;
  occurrence: '' | '?' | '*' | '+';
}

const ANYTHING: SequenceType = { kind: 'item', occurrence: '*' };
const SYNTAX = /^(item|node|element|text|comment|processing-instruction|document-node)\((?:\*|([\w.:-]+))?\)([?*+]?)$/;

const KINDS_MADE = new Map([
  ['comment', 'comment'],
  ['document', 'document-node'],
  ['element', 'element'],
  ['processing-instruction', 'processing-instruction'],
  ['text', 'text'],
  ['value-of', 'text'],
]);

/** The type in an element's `as` attribute; undefined if there is none, or `SequenceType` cannot express it. */
export function declaredType(element: Element): SequenceType | undefined {
  const [, kind, name, occurrence] = SYNTAX.exec(element.getAttribute('as')?.replace(/\s/g, '') ?? '') ?? [];
  if (!kind || (name && kind !== 'element')) return undefined;
  return { kind, name: name && elementName(name, element), occurrence: occurrence as SequenceType['occurrence'] };
}

export function isSubtype(type: SequenceType, of: SequenceType): boolean {
  const hasKind = of.kind === type.kind || of.kind === 'item' || (of.kind === 'node' && type.kind !== 'item');
  const hasName = of.name === undefined || of.name === type.name;
  return hasKind && hasName && (of.occurrence === '*' || ['', of.occurrence].includes(type.occurrence));
}

/**
 * Mirrors the types that SaxonJS's compiler infers for instructions, as measured on it. They are correct, but often not
 * the narrowest.
 */
export class StaticTypes {
  private readonly namedTemplates = new Map<string, Element>();

  constructor({ declarations }: Stylesheet) {
    for (const { element } of declarations) {
      if (xsltName(element) === 'template') this.namedTemplates.set(expandedNameOf(element), element);
    }
  }

  ofContent(parent: Element): SequenceType {
    const makers = contentOf(parent).filter(
      (node) => !['context-item', 'sort', 'variable'].includes(xsltName(node) ?? ''),
    );
    const [first = ANYTHING, ...others] = makers.map((node) => this.ofInstruction(node));
    if (others.length === 0 && xsltChildren(parent, 'variable').length === 0) return first;
    return { kind: commonKind([first, ...others]), occurrence: '*' };
  }

  private ofInstruction(node: Node): SequenceType {
    if (!isElement(node)) return { kind: 'text', occurrence: '' };
    const instruction = xsltName(node);
    if (instruction === undefined) return isExtensionInstruction(node) ? ANYTHING : literalElement(node);
    const made = KINDS_MADE.get(instruction);
    if (made) return { kind: made, occurrence: '' };
    switch (instruction) {
      case 'call-template': {
        const callee = this.namedTemplates.get(expandedNameOf(node));
        return (callee && declaredType(callee)) ?? ANYTHING;
      }
      case 'copy': {
        const select = node.getAttribute('select');
        if (select === null) return contextType(node);
        const tree = parseXPath(select);
        return { ...(tree ? selectedType(tree, node) : ANYTHING), occurrence: '*' };
      }
      case 'sequence':
        return node.hasAttribute('select') ? ANYTHING : this.ofContent(node);
      case 'for-each':
      case 'for-each-group':
        return { ...this.ofContent(node), occurrence: '*' };
      case 'if':
        return oneOf([this.ofContent(node)], false);
      case 'choose':
        return oneOf(
          node.children.map((branch) => this.ofContent(branch)),
          xsltChildren(node, 'otherwise').length > 0,
        );
      default:
        return ANYTHING;
    }
  }
}

function elementName(written: string, at: Element): string {
  return expandName(written, namespacesAt(at), inheritedAttribute(at, 'xpath-default-namespace'));
}

function literalElement({ namespaceURI, localName }: Element): SequenceType {
  return { kind: 'element', name: `Q{${namespaceURI ?? ''}}${localName}`, occurrence: '' };
}

function commonKind(types: SequenceType[]): string {
  const kinds = new Set(types.map(({ kind }) => kind));
  if (kinds.size === 1) return [...kinds].join();
  return kinds.has('item') ? 'item' : 'node';
}

function oneOf(branches: SequenceType[], isExhaustive: boolean): SequenceType {
  const isSingle = branches.every(({ occurrence }) => occurrence === '' || occurrence === '?');
  return { kind: isExhaustive ? commonKind(branches) : 'item', occurrence: isSingle ? '?' : '*' };
}

/** The type of one item that a path selects, or that a pattern matches. */
function selectedType(path: Expression, at: Element): SequenceType {
  const step = linksOf(path).at(-1)?.base;
  if (step?.kind === 'context' && xsltName(at) !== 'template') return contextType(at);
  const isElementTest = step?.kind === 'step' && !['attribute', 'namespace', 'self'].includes(step.axis);
  if (!isElementTest || step.test.includes('(')) return { kind: 'item', occurrence: '' };
  return { kind: 'element', name: step.test.includes('*') ? undefined : elementName(step.test, at), occurrence: '' };
}

/** The type of the context item at an instruction. */
function contextType(instruction: Element): SequenceType {
  const parent = instruction.parentElement as Element;
  const kind = xsltName(parent) ?? '';
  if (['if', 'choose', 'when', 'otherwise', 'sequence'].includes(kind)) return contextType(parent);
  const isRule = kind === 'template' && !parent.hasAttribute('name');
  const source = parseXPath(parent.getAttribute(isRule ? 'match' : 'select') ?? '');
  const types = source ? branchesOf(source).map((branch) => selectedType(branch, parent)) : [];
  return (
    (types.length === 1 ? types[0] : undefined) ?? {
      kind: commonKind(types.length ? types : [ANYTHING]),
      occurrence: '',
    }
  );
}

import { type Attr, type Element, type Node, serializeToWellFormedString } from 'slimdom';
import { NodeType, type SharedTrees } from '../process/shared-trees';

// Scripts written for .NET expect XPathNodeIterator and XPathNavigator, and those for MSXML a node list and DOM nodes.
// The classes here have the commonly used members of both.

export class ScriptNodeList {
  CurrentPosition = 0;
  readonly length: number;
  readonly Count: number;

  constructor(private readonly nodes: ScriptNode[]) {
    this.length = nodes.length;
    this.Count = nodes.length;
    Object.assign(this, nodes);
  }

  get Current(): ScriptNode {
    const node = this.nodes[this.CurrentPosition - 1];
    if (!node) throw new Error('Enumeration has not started. Call MoveNext.');
    return node;
  }

  MoveNext(): boolean {
    return this.nextNode() !== null;
  }

  Clone(): ScriptNodeList {
    return Object.assign(new ScriptNodeList(this.nodes), { CurrentPosition: this.CurrentPosition });
  }

  item(index: number): ScriptNode | null {
    return this.nodes[index] ?? null;
  }

  nextNode(): ScriptNode | null {
    return this.CurrentPosition < this.length ? this.item(this.CurrentPosition++) : null;
  }

  reset(): void {
    this.CurrentPosition = 0;
  }

  toString(): string {
    return this.nodes[0]?.Value ?? '';
  }

  [Symbol.iterator](): Iterator<ScriptNode> {
    return this.nodes.values();
  }
}

const wrap = (node: Node | null): ScriptNode | null => node && new ScriptNode(node);
const parentOf = (node: Node): Node | null => node.parentNode ?? (node as Attr).ownerElement ?? null;

export class ScriptNode {
  constructor(private node: Node) {}

  get Name(): string {
    return this.node.nodeName.replace(/^#.*/, '');
  }

  get LocalName(): string {
    return this.Name.replace(/.*:/, '');
  }

  get NamespaceURI(): string {
    return (this.node as Element).namespaceURI ?? '';
  }

  get Value(): string {
    return this.node.textContent ?? '';
  }

  get OuterXml(): string {
    return serializeToWellFormedString(this.node);
  }

  GetAttribute(name: string, uri = ''): string {
    return (this.node as Element).getAttributeNS?.(uri, name) ?? '';
  }

  Select(xpath: string): ScriptNodeList {
    const { evaluateXPathToNodes } = require('fontoxpath') as typeof import('fontoxpath');
    const namespaceResolver = (prefix: string): string | null => (prefix ? this.node.lookupNamespaceURI(prefix) : null);
    const nodes = evaluateXPathToNodes<Node>(xpath, this.node, null, null, { namespaceResolver });
    return new ScriptNodeList(nodes.map((node) => new ScriptNode(node)));
  }

  SelectSingleNode(xpath: string): ScriptNode | null {
    return this.Select(xpath).item(0);
  }

  Clone(): ScriptNode {
    return new ScriptNode(this.node);
  }

  MoveToParent(): boolean {
    return this.moveTo(parentOf(this.node));
  }

  MoveToFirstChild(): boolean {
    return this.moveTo(this.node.firstChild);
  }

  MoveToNext(): boolean {
    return this.moveTo(this.node.nextSibling);
  }

  MoveToPrevious(): boolean {
    return this.moveTo(this.node.previousSibling);
  }

  get nodeName(): string {
    return this.node.nodeName;
  }

  get nodeValue(): string | null {
    return this.node.nodeValue;
  }

  get text(): string {
    return this.Value.trim();
  }

  get xml(): string {
    return this.OuterXml;
  }

  get parentNode(): ScriptNode | null {
    return wrap(this.node.parentNode);
  }

  get firstChild(): ScriptNode | null {
    return wrap(this.node.firstChild);
  }

  get nextSibling(): ScriptNode | null {
    return wrap(this.node.nextSibling);
  }

  get childNodes(): ScriptNodeList {
    return new ScriptNodeList(this.node.childNodes.map((child) => new ScriptNode(child)));
  }

  getAttribute(name: string): string | null {
    return (this.node as Element).getAttribute(name);
  }

  selectNodes(xpath: string): ScriptNodeList {
    return this.Select(xpath);
  }

  selectSingleNode(xpath: string): ScriptNode | null {
    return this.SelectSingleNode(xpath);
  }

  toString(): string {
    return this.Value;
  }

  referenceIn(trees: SharedTrees<Node>): string {
    if (this.node.nodeType !== NodeType.attribute) return trees.referenceTo(this.node) as string;
    return `${trees.referenceTo(parentOf(this.node) as Node)}:${this.LocalName}:${encodeURIComponent(this.NamespaceURI)}`;
  }

  private moveTo(node: Node | null): boolean {
    this.node = node ?? this.node;
    return node !== null;
  }
}

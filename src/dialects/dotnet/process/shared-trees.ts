/** The part of the DOM that SaxonJS's nodes and slimdom's have in common. */
export interface DomNode {
  nodeType: number;
  nodeName: string;
  nodeValue: string | null;
  namespaceURI?: string | null;
  parentNode?: DomNode | null;
  firstChild?: DomNode | null;
  nextSibling?: DomNode | null;
  attributes?: ArrayLike<{ name: string; value: string; namespaceURI: string | null }> | null;
}

export const NodeType = { element: 1, attribute: 2, text: 3, cdata: 4, instruction: 7, comment: 8, fragment: 11 };

export const isTextNode = ({ nodeType }: DomNode): boolean => nodeType === NodeType.text || nodeType === NodeType.cdata;

/** The trees that both a run and its script process have, with their nodes numbered in document order. */
export class SharedTrees<Node extends DomNode> {
  private readonly nodesById = new Map<string, Node[]>();
  private readonly references = new Map<DomNode, string>();
  private addedInInspection: string[] | undefined;

  get size(): number {
    return this.nodesById.size;
  }

  /**
   * Begins or ends an inspection. Trees that are sent during one are forgotten after it, so that a replay numbers its
   * trees as the first run did.
   */
  changeInspection(isInspecting: boolean): void {
    for (const id of this.addedInInspection ?? []) {
      for (const node of this.nodesById.get(id) ?? []) this.references.delete(node);
      this.nodesById.delete(id);
    }
    this.addedInInspection = isInspecting ? [] : undefined;
  }

  add(id: string, root: Node): void {
    const nodes: Node[] = [];
    const visit = (node: DomNode): void => {
      this.references.set(node, `${id}:${nodes.push(node as Node) - 1}`);
      for (const child of childrenOf(node)) visit(child);
    };
    visit(root);
    this.nodesById.set(id, nodes);
    this.addedInInspection?.push(id);
  }

  referenceTo(node: Node): string | undefined {
    return this.references.get(node);
  }

  /** Returns the node, and the rest of the reference, which may name one of the node's attributes or namespaces. */
  find(reference: string): [node: Node, part: string] {
    const [id = '', number] = reference.split(':', 2);
    return [this.nodesById.get(id)?.[Number(number)] as Node, reference.slice(`${id}:${number}`.length)];
  }
}

/** The children that XPath sees. */
export function* childrenOf(parent: DomNode): Generator<DomNode> {
  for (let child = parent.firstChild; child; child = child.nextSibling) {
    if (isTextNode(child) ? child.nodeValue : child.nodeType < 9) yield child;
  }
}

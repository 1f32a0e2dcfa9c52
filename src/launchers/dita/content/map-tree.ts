import type { Element } from 'slimdom';
import { tokensOf } from '../../../stylesheet/dom';
import type { AuthoredFiles } from '../authored-files';
import { addressOf, attributeText, isOfType } from './markup';

/** An element of a map, where one inclusion of that map puts it. The root of a submap is a child of its `mapref`. */
export interface MapNode {
  element: Element;
  parent?: MapNode;
  children: MapNode[];
  /** The rank of its map among all inclusions. A map comes before those that it includes. */
  mapRank: number;
}

/** The root map with its submaps, as written. */
export class MapTree {
  /** In document order. */
  readonly nodes: MapNode[] = [];
  private maps = 0;

  constructor(
    private readonly authored: AuthoredFiles,
    input: string,
  ) {
    const root = authored.rootOf(input);
    if (root && !isOfType(root, 'topic/topic')) this.add(root, undefined, this.maps++);
  }

  /** The nodes of an element, or of the nearest one around it that has any. */
  nodesOf(element: Element | null): MapNode[] {
    const own = this.nodes.filter((node) => node.element === element);
    return own.length > 0 || !element ? own : this.nodesOf(element.parentElement);
  }

  /** The topic references that name a file, directly or through a key. Those of relationship tables publish nothing. */
  referencesTo(file: string): MapNode[] {
    const direct = this.nodes.filter(({ element }) => {
      const href = attributeText(element, 'href');
      const target = href && addressOf(href, this.authored.fileOf(element));
      return target && this.authored.keyOf(target.file) === this.authored.keyOf(file);
    });
    const keys = new Set(direct.flatMap(({ element }) => tokensOf(element.getAttribute('keys'))));
    const byKey = ({ element }: MapNode): boolean =>
      keys.has(attributeText(element, 'keyref').replace(/^.*\.(?=.)/, '')) ||
      keys.has(attributeText(element, 'keyref'));
    return this.nodes.filter((node) => (direct.includes(node) || byKey(node)) && !rowOf(node));
  }

  private add(element: Element, parent: MapNode | undefined, mapRank: number): void {
    const node: MapNode = { element, parent, children: [], mapRank };
    this.nodes.push(node);
    parent?.children.push(node);
    for (const child of element.children) if (!isOfType(child, 'map/topicmeta')) this.add(child, node, mapRank);
    const submap = this.submapOf(element);
    if (submap && !pathTo(node).some((outer) => outer.element === submap)) this.add(submap, node, this.maps++);
  }

  private submapOf(element: Element): Element | undefined {
    const href = attributeText(element, 'href');
    const isMap = attributeText(element, 'format') === 'ditamap' || /\.ditamap(#|$)/.test(href);
    const target = href && isMap && isLocal(element) ? addressOf(href, this.authored.fileOf(element)) : undefined;
    const root = target && this.authored.rootOf(target.file);
    const [id] = target?.ids ?? [];
    return id ? (root?.getElementsByTagName('*').find((each) => each.getAttribute('id') === id) ?? root) : root;
  }
}

export const isLocal = (element: Element): boolean => !['external', 'peer'].includes(attributeText(element, 'scope'));

/** The node and those around it, from the root down. */
export function pathTo(node: MapNode): MapNode[] {
  return node.parent ? [...pathTo(node.parent), node] : [node];
}

/** The nearest element that has an attribute which cascades. */
export function cascadingFrom(node: MapNode, attribute: string): Element | undefined {
  return pathTo(node).findLast(({ element }) => attributeText(element, attribute))?.element;
}

export function rowOf(node: MapNode): MapNode | undefined {
  return pathTo(node).find(({ element }) => isOfType(element, 'map/relrow'));
}

import type { ValueReference } from '../../engine/runtime/requests';
import { type Place, Problem } from '../../problem';
import { isFileUri, type PlacedElement, type XmlLoader } from '../../xml';
import type { SourceMap, Stamp } from '../source-map';
import type { Pause } from './pause';
import { runtimeCode } from './runtime-client';

export interface NodeAddress {
  uri: string;
  positions: number[];
  stamp: Stamp;
}

/** The child elements of each element, by its index; -1 is the document. */
type Children = Map<number, number[]>;

/** Finds source nodes in the user's files. */
export class NodePlaces {
  private readonly documents = new Map<string, { elements: PlacedElement[]; children: Children }>();

  constructor(
    private readonly loader: XmlLoader,
    private readonly sourceMap: SourceMap,
  ) {}

  /** The place of an element, or of the element around another node; after preprocessing, where its author wrote it. */
  async placeOf(node: ValueReference, pause: Pause): Promise<Place> {
    const names: ValueReference = { kind: 'strings', values: this.sourceMap.stampAttributes };
    const valueRef: ValueReference = { kind: 'computed', code: runtimeCode('node-address'), arguments: [node, names] };
    const address = (await pause.ask('json', { valueRef })) as NodeAddress | null;
    const place = address && (this.sourceMap.placeOf(address.stamp, this.loader) ?? this.placeInDocument(address));
    if (place) return place;
    const isFromBuild = pause.debuggee.transformation.original && address?.uri;
    const cause = isFromBuild ? 'the build has this form of it only in memory' : 'the stylesheet made it';
    throw new Problem(`This value is not in any file: ${cause}`);
  }

  private placeInDocument({ uri, positions }: NodeAddress): Place | undefined {
    if (!uri || !isFileUri(this.loader.resolve(uri, uri))) return undefined;
    const { elements, children } = this.documents.get(uri) ?? this.read(uri);
    const index = positions.reduce((parent, position) => children.get(parent)?.[position - 1] ?? Number.NaN, -1);
    return elements[Math.max(index, 0)];
  }

  private read(uri: string): { elements: PlacedElement[]; children: Children } {
    const elements = this.loader.elementPlaces(this.loader.resolve(uri, uri));
    const children: Children = new Map();
    elements.forEach(({ parent }, index) => {
      if (!children.has(parent)) children.set(parent, []);
      children.get(parent)?.push(index);
    });
    this.documents.set(uri, { elements, children });
    return { elements, children };
  }
}

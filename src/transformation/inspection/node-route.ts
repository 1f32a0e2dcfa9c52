import type { ValueReference } from '../../engine/runtime/requests';
import type { Pause } from './pause';
import { runtimeCode } from './runtime-client';

/** The way to a node in another run. See node-route.xpath. */
export interface NodeRoute {
  isInKnownTree: boolean;
  isInSource: boolean;
  /** The URI of its document, or an empty string for a tree that the run has made. */
  uri: string;
  isDocument: boolean;
  /** The names and sizes of its tree. */
  shape: string;
  /** XPath steps from the root. */
  steps: string[];
}

/** `known` is an item in a tree that the other run has at hand. */
export async function routeTo(node: ValueReference, pause: Pause, known?: ValueReference): Promise<NodeRoute> {
  const args: ValueReference[] = [node, known ?? { kind: 'strings', values: [] }];
  const valueRef: ValueReference = { kind: 'computed', code: runtimeCode('node-route'), arguments: args };
  const route = (await pause.ask('json', { valueRef })) as NodeRoute;
  return { ...route, isInSource: route.isInSource || route.uri === pause.debuggee.transformation.setup.sourceUri };
}

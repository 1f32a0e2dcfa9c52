import type { ValueReference } from '../../engine/runtime/requests';
import type { Place } from '../../problem';
import { Problem } from '../../problem';
import type { SourceElement } from '../../transformation/breakpoints/breakpoint';
import { documentKeyOf, SourceBinder } from '../../transformation/breakpoints/source-binder';
import { innerSummary, isNode } from '../../transformation/inspection/format';
import type { NodeRoute } from '../../transformation/inspection/node-route';
import { routeTo } from '../../transformation/inspection/node-route';
import { runtimeCode } from '../../transformation/inspection/runtime-client';
import type { Stamp } from '../../transformation/source-map';
import type { Transformation } from '../../transformation/transformation';
import { stringLiteral } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import { originCall, type Trace } from '../origin/trace';
import type { QuestionContext } from '../question';
import { LEADING_PLACE } from '../question';
import type { EventItems } from './event-items';

/** The node that is followed, and its ancestors, are kept in the side run as the items of these two made-up events. */
export const SUBJECT_EVENT = -1;
export const ANCESTORS_EVENT = -2;

/** The place that an argument of `:follow` names, unless it is XPath. */
export function placeOfSubject(argument: string, context: QuestionContext): Place | undefined {
  const [, where, rest] = LEADING_PLACE.exec(argument) ?? [];
  return where && !rest && !parseXPath(argument) ? context.readPlace(where) : undefined;
}

/** The way to the first node that an expression selects. */
export async function routeOfSelected(
  argument: string,
  { frame, signal }: QuestionContext,
): Promise<NodeRoute & { size: number }> {
  const { pause } = frame;
  const expression = argument.trim() || '.';
  const selected = await pause.debuggee.expressions.reference(expression, frame);
  const whole = await pause.describe(selected, 60, signal);
  const isSequence = whole.kind === 'sequence';
  const first = isSequence ? whole.first?.[0]?.[0] : whole;
  if (!first) throw new Problem(`${expression} selects nothing, so there is no node to follow`);
  if (!isNode(first)) throw new Problem(`${expression} is ${innerSummary(first)}, and only a node can be followed`);
  const route = await routeTo(isSequence ? { kind: 'member', of: selected, index: 0 } : selected, pause);
  return { ...route, size: isSequence ? (whole.size ?? 1) : 1 };
}

/** The way to the element on a line, or why there is none. The run must have ended, and so have read all its documents. */
export function routeToLine(
  { file, line, column }: Place,
  transformation: Transformation,
): NodeRoute | { reason: string } {
  const { programs, documents, sourceMap } = transformation;
  const target = new SourceBinder(programs, documents, sourceMap).line(file, line, column || undefined);
  if (!target)
    return { reason: 'The run does not read that file as a document. For a line of a stylesheet, ask :hits' };
  if ('reason' in target) return target;
  const { paths, stamps } = target.element as SourceElement;
  const [path] = paths;
  const holder = path && documents.loaded().find(({ uri }) => documentKeyOf(uri) === path.documentKey);
  if (!holder) return routeToStamp(JSON.parse([...stamps][0] as string), 0, transformation);
  return routeIn(
    holder.uri,
    path.positions.map((position) => `*[${position}]`),
    transformation,
  );
}

export function routeToStamp(stamp: Stamp, earlierCopies: number, transformation: Transformation): NodeRoute {
  const { documents, sourceMap, setup } = transformation;
  const loaded = documents.loaded();
  const tests = sourceMap.stampAttributes.map(
    (name, at) => `[string(@*[name() = '${name}']) = ${stringLiteral(stamp[at] ?? '')}]`,
  );
  const stamped = loaded.filter(({ text }) => stamp.every((value) => text.includes(value.replaceAll('&', '&amp;'))));
  const uri = (stamped.find((each) => each.uri === setup.sourceUri) ?? stamped[0] ?? loaded[0])?.uri as string;
  return routeIn(uri, [`descendant::*${tests.join('')}[${earlierCopies + 1}]`], transformation);
}

function routeIn(uri: string, steps: string[], { documents, setup }: Transformation): NodeRoute {
  // A build's source is the first document that its copy gets.
  const source = setup.sourceUri ?? (setup.copy ? (documents.loaded()[0]?.uri as string) : '');
  const isInSource = documentKeyOf(uri) === documentKeyOf(source);
  return { uri, steps, isInSource, isInKnownTree: false, isDocument: true, shape: '' };
}

/** Finds the node in the side run, and keeps it there. A tree that the run has made is looked for up to the event `now`. */
export async function keepSubject(
  route: NodeRoute,
  now: number | undefined,
  items: EventItems,
  trace: Trace,
): Promise<void> {
  const firstEvents = new Map<string, number>();
  for (const [{ event }, [item]] of items.all) {
    if (typeof item === 'object' && event < (firstEvents.get(item[1]) ?? Number.POSITIVE_INFINITY))
      firstEvents.set(item[1], event);
  }
  const all = [...firstEvents.values()].sort((a, b) => b - a);
  const events = [
    ...all.filter((event) => event <= (now ?? event)),
    ...all.filter((event) => event > (now ?? event)).reverse(),
  ];
  const described: ValueReference = { kind: 'strings', values: [route.uri, route.shape, String(route.isInSource)] };
  const keep = (event: number, nodes: string): string =>
    `host:xsltDapKeep('origin${event}', map { 0: [(), (${nodes})] })`;
  const xpath = `function($stylesheet, $arguments) {
    let $node := ${['$arguments(1)', ...route.steps].join('/')}
    return (${keep(SUBJECT_EVENT, '$node')}, ${keep(ANCESTORS_EVENT, '$node/ancestor::node()')}, exists($node))
  }`;
  const code = { ...runtimeCode('origin/tree'), key: `follow ${xpath}`, xpath };
  const valueRef: ValueReference = { kind: 'computed', code, arguments: [originCall('tree', described, ...events)] };
  if ((await trace.pause.ask('json', { valueRef })) === true) return;
  throw new Problem(
    route.uri
      ? 'The stylesheet does not get that element'
      : 'No instruction takes or writes a node of the tree that this one is in',
  );
}

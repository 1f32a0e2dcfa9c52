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

/** The way to the node that an argument of `:follow` names. The run must have ended, and so have read all its documents. */
export async function routeOfSubject(
  argument: string,
  context: QuestionContext,
): Promise<NodeRoute & { size: number }> {
  const { frame, signal } = context;
  const { pause } = frame;
  const [, where, rest] = LEADING_PLACE.exec(argument) ?? [];
  if (where && !rest && !parseXPath(argument))
    return { ...routeToLine(context.readPlace(where), pause.debuggee.transformation), size: 1 };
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

function routeToLine(
  { file, line, column }: Place,
  { programs, documents, sourceMap, setup }: Transformation,
): NodeRoute {
  const target = new SourceBinder(programs, documents, sourceMap).line(file, line, column || undefined);
  if (!target)
    throw new Problem('The run does not read that file as a document. For a line of a stylesheet, ask :hits');
  if ('reason' in target) throw new Problem(target.reason);
  const { paths, stamps } = target.element as SourceElement;
  const loaded = documents.loaded();
  const route = (uri: string, steps: string[]): NodeRoute => {
    // A build's source is the first document that its copy gets.
    const isInSource =
      documentKeyOf(uri) === documentKeyOf(setup.sourceUri ?? (setup.copy ? (loaded[0]?.uri as string) : ''));
    return { uri, steps, isInSource, isInKnownTree: false, isDocument: true, shape: '' };
  };
  const [path] = paths;
  const holder = path && loaded.find(({ uri }) => documentKeyOf(uri) === path.documentKey);
  if (holder)
    return route(
      holder.uri,
      path.positions.map((position) => `*[${position}]`),
    );

  const stamp: Stamp = JSON.parse([...stamps][0] as string);
  const tests = sourceMap.stampAttributes.map(
    (name, at) => `[string(@*[name() = '${name}']) = ${stringLiteral(stamp[at] ?? '')}]`,
  );
  const stamped = loaded.filter(({ text }) => stamp.every((value) => text.includes(value.replaceAll('&', '&amp;'))));
  const uri = (stamped.find((each) => each.uri === setup.sourceUri) ?? stamped[0] ?? loaded[0])?.uri as string;
  return route(uri, [`descendant::*${tests.join('')}[1]`]);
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

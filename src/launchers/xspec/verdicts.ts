import type { Attr, Element, Node } from 'slimdom';
import { unlessProblem } from '../../problem';
import type { CodeMap } from '../../program/code-map';
import { explainRanges } from '../../questions/origin/answers';
import { Origins } from '../../questions/origin/origins';
import { treeOfResult } from '../../questions/whole-run/result-tree';
import type { Result } from '../../questions/whole-run/results';
import { isElement } from '../../stylesheet/dom';
import type { Check, Comparison } from '../../transformation/check';
import type { Transformation } from '../../transformation/transformation';
import type { ItemDifference } from './compare-items';
import { firstItemDifference, itemsAsText } from './compare-items';
import { labelOf, xspecName } from './suite';

/** Finding a writer is a question to a further run, so a suite that fails all over gets only some. */
const WRITERS_FOUND = 50;

/** The verdicts in XSpec's report. A failed comparison comes with its first difference, and what has written that. */
export async function verdictsIn(
  report: string,
  maps: CodeMap[],
  transformation: Transformation,
  signal: AbortSignal,
): Promise<Check[]> {
  const places = new Map(maps.flatMap(({ authored }) => authored.map(({ id, place }) => [id, place])));
  const { root, ranges } = treeOfResult({ text: report, method: 'xml' });
  const child = (parent: Element, name: string): Element | undefined =>
    parent.children.find((each) => xspecName(each) === name);
  const differing: { first: NonNullable<Comparison['first']>; offset: number }[] = [];
  const checkOf = (test: Element, scenario: Element, labels: string[]): Check => {
    const id = test.getAttribute('id') ?? '';
    const status = test.hasAttribute('pending')
      ? 'pending'
      : test.getAttribute('successful') === 'true'
        ? 'passed'
        : 'failed';
    const check: Check = {
      kind: 'expect',
      status,
      id,
      text: [...labels, labelOf(test)].join(' › '),
      place: places.get(id),
    };
    if (status !== 'failed') return check;
    check.test =
      test.children.find((each) => each.localName === 'expect-test-wrap')?.firstElementChild?.getAttribute('test') ??
      undefined;
    const [expected, actual] = [
      child(test, 'expect'),
      child(test, 'result') ?? (check.test ? undefined : child(scenario, 'result')),
    ];
    // A large value is in a file of its own.
    if (!expected || !actual || expected.hasAttribute('href') || actual.hasAttribute('href')) return check;
    const { node, ...first } = firstItemDifference(expected, actual) ?? {};
    const comparison = {
      expected: itemsAsText(expected),
      actual: itemsAsText(actual),
      first: 'path' in first ? (first as ItemDifference) : undefined,
    };
    const range = node && ranges.get(isElement(node) && xspecName(node) === 'ws' ? (node.firstChild as Node) : node);
    if (range && comparison.first)
      differing.push({
        first: comparison.first,
        offset: (node as Attr).ownerElement ? Math.max(range.end - 2, range.start) : range.start,
      });
    return { ...check, comparison };
  };
  const within = (parent: Element, labels: string[]): Check[] =>
    parent.children.flatMap((each) =>
      xspecName(each) === 'scenario'
        ? within(each, [...labels, labelOf(each)])
        : xspecName(each) === 'test'
          ? checkOf(each, parent, labels)
          : [],
    );
  const checks = root.childNodes.filter(isElement).flatMap((each) => within(each, []));
  if (differing.length > 0)
    await addWriters(differing.slice(0, WRITERS_FOUND), transformation, signal).catch(unlessProblem);
  return checks;
}

async function addWriters(
  differing: { first: NonNullable<Comparison['first']>; offset: number }[],
  transformation: Transformation,
  signal: AbortSignal,
): Promise<void> {
  const origins = await Origins.of(transformation, signal);
  const wanted = differing.map(({ offset }) => ({
    result: origins.results[0] as Result,
    start: offset,
    end: offset + 1,
  }));
  const { ranges } = await explainRanges(wanted, origins, signal);
  for (const [index, { first }] of differing.entries()) {
    const { origin, copiers = [] } = ranges[index]?.stretches[0] ?? {};
    const writers = [
      ...(origin?.stack[0] ? [{ instruction: origin.instruction, place: origin.stack[0].place }] : []),
      ...copiers,
    ];
    // A node of the test's own context has been copied by the code under test.
    const writer = writers.find(({ place }) => !transformation.programs.authorship.isHidden(place.file));
    first.writer = writer && { instruction: writer.instruction, place: writer.place };
  }
}

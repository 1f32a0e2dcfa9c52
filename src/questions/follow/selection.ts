import { dbg } from '../../engine/runtime/vocabulary';
import type { Probe } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import { unlessProblem } from '../../problem';
import type { StackFrame } from '../../transformation/inspection/frame';
import type { Expression } from '../../xpath/ast';
import { expandName } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';
import { Evaluator } from '../explain/evaluator';
import { replaced } from '../explain/finding';
import type { Lifted, Loop, Part } from '../explain/parts';
import { partsOf } from '../explain/parts';
import { expressionsAsWritten, supplyOf } from '../explain/supply';
import { whyEmpty } from '../explain/why-empty';
import { brief } from '../explain/words';
import type { Trace } from '../origin/trace';
import type { UnwrittenValue } from '../origin/unwritten-value';
import { passedAfter, skipperOf } from '../origin/unwritten-value';
import type { Write } from '../origin/write-log';
import { whyPredicateFails } from '../why/near-miss';

const MOST_HOPS = 3;
const ON_THE_WAY = dbg('on-the-way');
const AMONG = dbg('among');

/** The instructions whose expression selects what is to be processed or written. */
const SELECTS = /^(xsl:(apply-templates|copy-of|for-each|for-each-group|iterate|sequence|value-of)|text)$/;

export type Omission = { instruction: string; place: Place } & (
  | { kind: 'predicate'; predicate: string; reason?: string }
  | { kind: 'skipped'; skips: NonNullable<UnwrittenValue['uses'][number]['skips']>; reason?: string }
);

export function selectOf(probe: Probe): string | undefined {
  if (!SELECTS.test(probe.element)) return undefined;
  return probe.call?.select === 'child::node()' ? 'node()' : expressionsAsWritten(probe)[0];
}

/** Tries the instructions of a rule on the way down to a lost node: `way` has the ids of that and its ancestors below the rule's. */
export class SelectionCheck {
  constructor(
    private readonly way: string[],
    private readonly trace: Trace,
    private readonly asked: Omit<Evaluator['context'], 'frame'>,
  ) {}

  /** The predicate without which this write's instruction would have selected a node on the way. */
  async predicateAt(write: Write): Promise<Omission | undefined> {
    const probe = write.tap.table.probes[write.tap.probe ?? -1];
    const select = write.tap.xpath ?? (probe && selectOf(probe));
    const frame = select && /[[$]/.test(select) ? await this.trace.frameAt(write) : undefined;
    if (!select || !frame) return undefined;
    return this.predicateIn(select, write.tap.label, write.tap.place, this.evaluatorAt(frame)).catch(unlessProblem);
  }

  /** An instruction in the taker's own body that would have selected a node on the way, had it run. */
  async skippedIn(taker: Write): Promise<Omission | undefined> {
    const { table, probe: first } = taker.tap;
    if (first === undefined) return undefined;
    const { probes } = table;
    const loopAround = (id: number | undefined): number | undefined => {
      const parent = probes[id ?? -1]?.parent;
      return parent === undefined || /^xsl:(for-each|iterate|analyze-string|merge)/.test(probes[parent]?.element ?? '')
        ? parent
        : loopAround(parent);
    };
    const passed = passedAfter(first, this.trace.eventPassings[taker.event] as number, table, this.trace.passed);
    for (const [id, probe] of probes.entries()) {
      if (probe.declaration !== probes[first]?.declaration || loopAround(id) !== loopAround(first)) continue;
      const select = selectOf(probe);
      const skips = select && skipperOf(id, passed, table);
      const frame = skips && (await this.trace.frameAt(taker));
      if (!select || !skips || !frame) continue;
      const evaluator = this.evaluatorAt(frame);
      if (!(await this.reaches(select, evaluator).catch(unlessProblem))) continue;
      const reasons = skips.test === undefined ? [] : await whyEmpty(skips.test, evaluator).catch(unlessProblem);
      const reason = reasons?.[0]?.replace(`${brief(skips.test ?? '')} is false: `, '');
      return { kind: 'skipped', instruction: probe.element, place: probe.place, skips, reason };
    }
    return undefined;
  }

  private evaluatorAt(frame: StackFrame): Evaluator {
    return new Evaluator({ ...this.asked, frame }, false, {
      given: { [ON_THE_WAY]: { kind: 'strings', values: this.way } },
      hops: 0,
    });
  }

  private async predicateIn(
    source: string,
    instruction: string,
    place: Place,
    evaluator: Evaluator,
  ): Promise<Omission | undefined> {
    const tree = parseXPath(source);
    if (!tree || (await this.reaches(source, evaluator))) return undefined;
    const outer = (parts: Part[]): Part[] =>
      parts.flatMap((part) => [part, ...(part.node.kind === 'filter' ? [] : part.operands.flatMap(outer))]);
    const parts = outer(partsOf(source, tree));
    const filters = parts.filter(({ node }) => node.kind === 'filter');
    const without = (some: Part[]): string =>
      some
        .map(({ node }) => ({ start: (node.children[0] as Expression).end, end: node.end }))
        .sort((a, b) => b.start - a.start)
        .reduce((text, span) => replaced(text, span, ''), source);
    // Where several predicates fail, none is to blame alone, so each is then tried with all that follow it.
    for (const some of [
      ...filters.map((each) => [each]),
      ...filters
        .map((_, at) => filters.slice(at))
        .reverse()
        .slice(1),
    ]) {
      if (!(await this.reaches(without(some), evaluator))) continue;
      const { own } = some[0] as Part;
      return {
        kind: 'predicate',
        instruction,
        place,
        predicate: brief(own.text, 100),
        reason: await this.whyDropped(own, evaluator),
      };
    }
    const { frame } = evaluator.context;
    for (const { node } of evaluator.setting.hops < MOST_HOPS ? parts : []) {
      const supply =
        node.kind === 'variable' ? await supplyOf(expandName(node.name, frame.context.namespaces), frame) : undefined;
      if (supply?.select === undefined) continue;
      const there = evaluator.elsewhere(supply.frame, { given: evaluator.setting.given, focus: supply.focus });
      const found = await this.predicateIn(
        supply.select,
        supply.isPassed ? 'xsl:with-param' : 'xsl:variable',
        supply.place,
        there,
      );
      if (found) return found;
    }
    return undefined;
  }

  private async whyDropped({ text, clauses }: Lifted, evaluator: Evaluator): Promise<string | undefined> {
    // The reason is looked for with the node as the current item too, which it is not in the instruction.
    if (/\bcurrent\s*\(/.test(text)) return undefined;
    const { over } = clauses.at(-1) as Loop;
    const among = await evaluator.reference({
      text: `if (${onTheWay(over)}) then (${over}) else ()`,
      clauses: clauses.slice(0, -1),
    });
    const { frame } = evaluator.context;
    const inner = evaluator.elsewhere(frame, {
      ...evaluator.setting,
      given: { ...evaluator.setting.given, [AMONG]: among },
    });
    return whyPredicateFails(text, `(${onTheWay(`$${AMONG}`)})[1]`, `$${AMONG}`, inner);
  }

  private async reaches(select: string, evaluator: Evaluator): Promise<boolean> {
    return (await evaluator.count(onTheWay(select), [])) > 0;
  }
}

const onTheWay = (xpath: string): string => `(${xpath})[. instance of node()][generate-id() = $${ON_THE_WAY}]`;

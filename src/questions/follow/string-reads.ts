import { dbg } from '../../engine/runtime/vocabulary';
import type { Place } from '../../problem';
import { unlessProblem } from '../../problem';
import { STANDARD_NAMESPACES } from '../../transformation/inspection/runtime-client';
import { stringLiteral } from '../../xpath/ast';
import { expandName, FN, localNameOf, uriOf } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';
import { Evaluator } from '../explain/evaluator';
import { normalized } from '../explain/false-test';
import type { Lifted, Loop, Part } from '../explain/parts';
import { isLiteral, lastOf, partsOf } from '../explain/parts';
import { supplyOf } from '../explain/supply';
import type { Trace } from '../origin/trace';
import type { Write } from '../origin/write-log';
import { type EventItems, nodeIdsIn } from './event-items';
import type { Carrier, Flow } from './flow';
import type { SubjectPart } from './subject-parts';

const MOST_HOPS = 4;
const SURE_LENGTH = 8;
/** How many computed strings are looked into for one answer, the likeliest first. */
const MOST_STRINGS = 200;

/** The functions that give an atomic value without the text of their arguments. */
const IGNORE_TEXT = new Set(
  'base-uri boolean contains contains-token count deep-equal doc-available document-uri empty ends-with exists generate-id has-children index-of lang last local-name matches name namespace-uri node-name not path position starts-with'.split(
    ' ',
  ),
);
const JOINS_TEXT = /^(,|\|\||\+|-|\*|div|idiv|mod)$/;

const readsByTrace = new WeakMap<Trace, Map<Write, string[]>>();

/** For each write that has been looked into, the ids of the nodes whose text has gone into the strings that it computes. */
export function knownReads(trace: Trace): Map<Write, string[]> {
  const reads = readsByTrace.get(trace) ?? new Map<Write, string[]>();
  readsByTrace.set(trace, reads);
  return reads;
}

/**
 * Strings have no identity, so this evaluates the operands of the writes that could have the `missing` parts in one. It tells
 * whether it has looked into all writes of strings.
 */
export async function learnReads(
  missing: SubjectPart[],
  flow: Flow,
  items: EventItems,
  trace: Trace,
  asked: Omit<Evaluator['context'], 'frame'>,
): Promise<boolean> {
  const reads = knownReads(trace);
  const texts = missing
    .map(({ text }) => normalized(text).slice(0, 40))
    .filter(Boolean)
    .slice(0, 50);
  const depthOf = (carrier?: Carrier): number => (carrier ? 1 + depthOf(carrier.parent) : 0);
  const candidates = [...items.all].flatMap(([write, own]) => {
    const strings = own.filter((item) => typeof item === 'string').map(normalized);
    if (write.tap.xpath === undefined || !strings.some(Boolean)) return [];
    const hasText = texts.some((text) => strings.some((each) => each.includes(text)));
    return { write, hasText, rank: Number(hasText) * 1e6 + depthOf(write.taker && flow.takenBy(write.taker)) };
  });
  const chosen = candidates.sort((a, b) => b.rank - a.rank).slice(0, MOST_STRINGS);
  for (const { write } of chosen.filter((each) => !reads.has(each.write))) {
    const frame = await trace.frameAt(write);
    const reader = new OperandReader(write, items, trace);
    const evaluator = frame && new Evaluator({ ...asked, frame }, false);
    if (evaluator) await reader.expression(write.tap.xpath as string, evaluator).catch(unlessProblem);
    reads.set(write, reader.ids);
  }
  return candidates.length === chosen.length;
}

/** Collects the nodes whose text goes into the value of an expression. */
class OperandReader {
  readonly ids: string[] = [];

  constructor(
    private readonly write: Write,
    private readonly items: EventItems,
    private readonly trace: Trace,
  ) {}

  async expression(source: string, evaluator: Evaluator): Promise<void> {
    const tree = parseXPath(source);
    if (tree && evaluator.setting.hops <= MOST_HOPS)
      await this.operand(partsOf(source, tree), evaluator, evaluator.setting.hops > 0);
  }

  /** Without `isAtomized`, the nodes in the value are written as they are, and so need no reading. */
  private async operand(parts: Part[], evaluator: Evaluator, isAtomized = true): Promise<void> {
    const part = lastOf(parts);
    const { node, own, operands } = part;
    if (isLiteral(part) || !(await this.nodesOf(part.value, evaluator, isAtomized))) return;
    const each = async (some: Part[][]): Promise<void> => {
      for (const inner of some) await this.operand(inner, evaluator);
    };
    if (node.kind === 'filter') await each([parts.slice(0, -1)]);
    else if (node.kind === 'if') await each(operands.slice(1));
    else if (node.kind === 'binding') await each(operands.slice(-1));
    else if (node.kind === 'variable') await this.variable(node.name, own, evaluator);
    else if (node.kind === 'call') await this.call(node.name, part, evaluator);
    else if (node.kind !== 'binary' || JOINS_TEXT.test(node.operator)) await each(operands);
    // In `a ! upper-case(.)` the context item can be a string that the left side has made.
    if (own.clauses.length > 0 && parts.length > 1 && node.kind === 'call' && part.label.startsWith('!')) {
      const left = parts.slice(0, -1);
      if (await this.nodesOf(lastOf(left).value, evaluator, false)) await each([left]);
    }
  }

  private async call(written: string, { own, operands }: Part, evaluator: Evaluator): Promise<void> {
    const { context, pause } = evaluator.context.frame;
    const name = expandName(written, { ...STANDARD_NAMESPACES, ...context.namespaces }, FN);
    const declared = pause.table.declarations.filter((each) => each.kind === 'function' && each.name === name);
    if (uriOf(name) === FN && IGNORE_TEXT.has(localNameOf(name))) return;
    if (declared.length === 0) {
      const takesFocus =
        /^Q\{.*\}(string|normalize-space|number|data|string-length)$/.test(name) && operands.length === 0;
      if (takesFocus) await this.nodesOf({ text: '.', clauses: own.clauses }, evaluator, true);
      for (const operand of operands) await this.operand(operand, evaluator);
      return;
    }
    for (const { place } of declared) await this.builtAt(place);
    for (const operand of operands) {
      const { value } = lastOf(operand);
      await this.comeThrough(value, own, evaluator);
      if (await this.nodesOf(value, evaluator, false)) await this.operand(operand, evaluator, false);
    }
  }

  /**
   * Code that only hands on items is not watched, and can read anything of a node. So what counts is a node whose text has come
   * through whole, or a text inside it that has, if that is long and like no other.
   */
  private async comeThrough({ text: nodes, clauses }: Lifted, result: Lifted, evaluator: Evaluator): Promise<void> {
    // Saxon refuses a path from an expression that it knows to be atomic, even in a branch that is never taken.
    if (
      !(await nodeIdsIn(await evaluator.reference({ text: nodes, clauses }), evaluator.context.frame.pause)).ids.length
    )
      return;
    const value = stringLiteral(normalized((await evaluator.distinct('values', result)).join(' ')));
    const [given, inner] = [dbg('given'), dbg('inner')];
    const isIn = `[normalize-space()][contains(${value}, normalize-space())]`;
    const text = `for $${given} in (${nodes})[. instance of node()] return ($${given}${isIn},
      let $${inner} := $${given}//text()[string-length(normalize-space()) ge ${SURE_LENGTH}]${isIn}
      return $${inner}[count(index-of($${inner} ! string(), string())) = 1])`;
    await this.nodesOf({ text, clauses }, evaluator, true);
  }

  private async variable(written: string, own: Lifted, evaluator: Evaluator): Promise<void> {
    const { frame } = evaluator.context;
    const { clauses } = own;
    const clause = clauses.findLast((each) => 'name' in each && each.name === written);
    if (clause) {
      const source = clause.kind === 'let' ? clause.value : (clause as Loop).over;
      return clauses[0] === clause ? this.expression(source, evaluator.elsewhere(frame)) : undefined;
    }
    const supply = await supplyOf(expandName(written, frame.context.namespaces), frame);
    if (supply) await this.builtAt(supply.place);
    if (supply?.select === undefined)
      await this.comeThrough({ text: '.', clauses: [] }, own, evaluator).catch(unlessProblem);
    if (supply?.select !== undefined)
      await this.expression(supply.select, evaluator.elsewhere(supply.frame, { focus: supply.focus }));
  }

  private async builtAt(place: Place): Promise<void> {
    const holder = this.trace.log.values.get(place)?.findLast(({ event }) => event < this.write.event);
    if (holder) this.ids.push(...this.items.idsOf(holder));
  }

  /** Tells whether the value has an atomic item. With `takes`, its nodes are collected. */
  private async nodesOf(lifted: Lifted, evaluator: Evaluator, takes: boolean): Promise<boolean> {
    const { ids, hasAtomic } = await nodeIdsIn(await evaluator.reference(lifted), evaluator.context.frame.pause);
    if (takes) for (const id of ids) this.ids.push(id);
    return hasAtomic;
  }
}

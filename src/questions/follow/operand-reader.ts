import type { ValueReference } from '../../engine/runtime/requests';
import { dbg } from '../../engine/runtime/vocabulary';
import type { Probe } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import { unlessProblem } from '../../problem';
import type { StackFrame } from '../../transformation/inspection/frame';
import { STANDARD_NAMESPACES } from '../../transformation/inspection/runtime-client';
import { stringLiteral } from '../../xpath/ast';
import { expandName, FN, localNameOf, uriOf } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';
import { functionCalledBy, nameBoundAt, probesInside, takenBranch } from '../explain/bodies';
import type { Evaluator, Setting } from '../explain/evaluator';
import { normalized } from '../explain/false-test';
import type { Clause, Lifted, Loop, Part } from '../explain/parts';
import { isLiteral, lastOf, liftedText, partsOf } from '../explain/parts';
import { expressionsAsWritten, supplyOf } from '../explain/supply';
import type { Trace } from '../origin/trace';
import type { Write } from '../origin/write-log';
import { type EventItems, nodeIdsIn } from './event-items';

const MOST_HOPS = 4;
const SURE_LENGTH = 8;
/** In how many rounds of a loop in XPath a call is followed into its function. */
const MOST_ROUNDS = 10;

/** The functions that give an atomic value without the text of their arguments. */
const IGNORE_TEXT = new Set(
  'base-uri boolean contains contains-token count deep-equal doc-available document-uri empty ends-with exists generate-id has-children index-of lang last local-name matches name namespace-uri node-name not path position starts-with'.split(
    ' ',
  ),
);
const JOINS_TEXT = /^(,|\|\||\+|-|\*|div|idiv|mod)$/;

const LOOKS_UP = /\/(map|array)\}get$/;
const SETS_FOCUS = /^xsl:(for-each|for-each-group|iterate|analyze-string)$/;

/** Collects the nodes whose text goes into the value of an expression. */
export class OperandReader {
  readonly ids: string[] = [];
  /** For the variables of a body that is gone through, by their values: what reads their expressions. */
  private readonly definitions = new Map<ValueReference, () => Promise<void>>();
  /** While this is set, as an XPath literal, only the nodes count that have this text or are in it. */
  private wanted?: string;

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
    else if (node.kind === 'context') await this.focus(own, evaluator);
    else if (node.kind === 'lookup' && !node.isUnary)
      await this.partOf(part.value, evaluator, () => each([parts.slice(0, -1)]));
    else if (node.kind === 'dynamicCall') await this.partOf(part.value, evaluator, () => each(operands));
    else if (node.kind === 'if') await each(operands.slice(1));
    else if (node.kind === 'binding') await each(operands.slice(-1));
    else if (node.kind === 'variable') await this.variable(node.name, own, evaluator);
    else if (node.kind === 'call') await this.call(node.name, part, evaluator);
    else if (node.kind !== 'binary' || JOINS_TEXT.test(node.operator)) await each(operands);
    // In `a ! upper-case(.)` the context item can be a string that the left side has made.
    if (own.clauses.length > 0 && parts.length > 1 && part.label.startsWith('!')) {
      const left = parts.slice(0, -1);
      if (await this.nodesOf(lastOf(left).value, evaluator, false)) await each([left]);
    }
  }

  private async call(written: string, part: Part, evaluator: Evaluator): Promise<void> {
    const { own, operands } = part;
    const { context, pause } = evaluator.context.frame;
    const name = expandName(written, { ...STANDARD_NAMESPACES, ...context.namespaces }, FN);
    const declared = pause.table.declarations.filter((each) => each.kind === 'function' && each.name === name);
    if (uriOf(name) === FN && IGNORE_TEXT.has(localNameOf(name))) return;
    if (LOOKS_UP.test(name)) return this.partOf(own, evaluator, () => this.operand(operands[0] as Part[], evaluator));
    if (name === `Q{${FN}}regex-group`) return this.partOf(own, evaluator, () => this.selectOfLoop(evaluator));
    if (name === `Q{${FN}}current-grouping-key`) return this.groupingKey(own, evaluator);
    if (declared.length === 0) {
      const takesFocus =
        /^Q\{.*\}(string|normalize-space|number|data|string-length)$/.test(name) && operands.length === 0;
      if (takesFocus && (await this.nodesOf({ text: '.', clauses: own.clauses }, evaluator, true)))
        await this.focus({ text: '.', clauses: own.clauses }, evaluator);
      for (const operand of operands) await this.operand(operand, evaluator);
      return;
    }
    for (const { place } of declared) await this.builtAt(place);
    for (const operand of operands) {
      const { value } = lastOf(operand);
      await this.comeThrough(value, own, evaluator);
      if (await this.nodesOf(value, evaluator, false)) await this.operand(operand, evaluator, false);
    }
    await this.inFunction(part, evaluator).catch(unlessProblem);
  }

  /** A function that only hands on items has no taps, so its body is gone through with the call's arguments. */
  private async inFunction(part: Part, evaluator: Evaluator): Promise<void> {
    const called = evaluator.setting.hops < MOST_HOPS && functionCalledBy(part, evaluator);
    if (!called) return;
    const { clauses } = part.own;
    const [loop, ...inner] = clauses.filter((clause) => clause.kind === 'loop');
    const rounds = loop ? await evaluator.rounds(clauses.slice(0, clauses.indexOf(loop) + 1)) : 1;
    for (let round = 1; round <= Math.min(rounds, MOST_ROUNDS); round++) {
      const narrowed = clauses.map((clause): Clause => {
        const at = clause === loop ? round : 1;
        return clause === loop || inner.includes(clause as Loop) ? { ...(clause as Loop), range: [at, at] } : clause;
      });
      if (!(await evaluator.rounds(narrowed))) continue;
      const given: Setting['given'] = {};
      for (const [index, { name }] of called.params.entries()) {
        const { text } = lastOf(part.operands[index] as Part[]).value;
        given[name] = await evaluator.reference({ text, clauses: narrowed });
      }
      await this.body(called.entry, evaluator.elsewhere(evaluator.context.frame.at(called.entry), { given }));
    }
  }

  private async body(parent: number, outer: Evaluator): Promise<void> {
    let evaluator = outer;
    for (const [id, probe] of probesInside(parent, 'instruction', outer)) {
      const [text] = expressionsAsWritten(probe);
      const lifted = { text: text ?? '', clauses: [] };
      if (probe.element === 'xsl:variable') {
        const name = nameBoundAt(probe, evaluator);
        // A variable with content cannot be computed outside the run.
        if (text === undefined || name === undefined) return;
        const [before, value] = [evaluator, await evaluator.reference(lifted)];
        this.definitions.set(value, () => this.expression(text, before));
        const { frame } = before.context;
        evaluator = before.elsewhere(frame, { ...before.setting, given: { ...before.setting.given, [name]: value } });
      } else if (probe.element === 'xsl:choose') {
        const [branch] = (await takenBranch(id, evaluator)) ?? [];
        if (branch !== undefined) await this.body(branch, evaluator);
      } else if (probe.element === 'xsl:if') {
        if (await evaluator.isEverTrue(lifted)) await this.body(id, evaluator);
      } else if (probe.element === 'xsl:map') await this.body(id, evaluator);
      else if (/^xsl:(sequence|copy-of|map-entry)$/.test(probe.element))
        for (const each of expressionsAsWritten(probe)) await this.expression(each, evaluator);
    }
  }

  /** An atomic context item is a part of what the loop around the instruction has selected. */
  private async focus(item: Lifted, evaluator: Evaluator): Promise<void> {
    if (item.clauses.every((clause) => clause.kind !== 'loop' || clause.name))
      await this.partOf(item, evaluator, () => this.selectOfLoop(evaluator));
  }

  private async selectOfLoop(evaluator: Evaluator): Promise<void> {
    const { frame } = evaluator.context;
    const loop = loopAround(frame);
    const [select] = loop ? expressionsAsWritten(loop) : [];
    if (select !== undefined)
      await this.expression(select, evaluator.elsewhere(frame.at(frame.pause.table.probes.indexOf(loop as Probe))));
  }

  /** The key is computed in another focus, so what counts is a node of the group with that very value. */
  private async groupingKey({ clauses }: Lifted, evaluator: Evaluator): Promise<void> {
    const text = `current-group()[. instance of node()] ! (descendant-or-self::*/@*, descendant-or-self::text(), self::attribute())
      [normalize-space() = current-grouping-key() ! normalize-space(string())]`;
    await this.nodesOf({ text, clauses }, evaluator, true);
  }

  /** For a value that is one piece of a larger one, which `read` reads. */
  private async partOf(piece: Lifted, evaluator: Evaluator, read: () => Promise<void>): Promise<void> {
    const before = this.wanted;
    const text = normalized((await evaluator.distinct('values', piece)).join(' ')).toLowerCase();
    this.wanted ??= stringLiteral(text);
    try {
      if (text !== '') await read();
    } finally {
      this.wanted = before;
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
      const lifted = liftedText({ text: source, clauses: clauses.slice(0, clauses.indexOf(clause)) });
      const tree = parseXPath(lifted);
      return tree && this.operand(partsOf(lifted, tree), evaluator);
    }
    const name = expandName(written, frame.context.namespaces);
    const given = evaluator.setting.given[name];
    if (given) return this.definitions.get(given)?.();
    const supply = await supplyOf(name, frame);
    const there = supply && evaluator.elsewhere(supply.frame, { focus: supply.focus });
    const isBuilt = supply && (await this.builtAt(supply.place));
    if (there && supply.select !== undefined) return this.expression(supply.select, there);
    await this.comeThrough({ text: '.', clauses: [] }, own, evaluator).catch(unlessProblem);
    // Content that only hands on items has no taps.
    if (there && supply.body !== undefined && !isBuilt) await this.body(supply.body, there).catch(unlessProblem);
    if (!supply) await this.partOf(own, evaluator, () => this.earlierRounds(name, evaluator)).catch(unlessProblem);
  }

  /** For a parameter of `xsl:iterate`, what any round passes on. */
  private async earlierRounds(name: string, evaluator: Evaluator): Promise<void> {
    const { frame } = evaluator.context;
    const { probes } = frame.pause.table;
    const loop = loopAround(frame);
    const [select] = loop?.element === 'xsl:iterate' ? expressionsAsWritten(loop) : [];
    if (select === undefined) return;
    const given = { [name]: { kind: 'strings', values: [] } satisfies ValueReference };
    const outside = evaluator.elsewhere(frame.at(probes.indexOf(loop as Probe)), { given });
    for (const [id, probe] of probes.entries()) {
      const [passed] = probe.passed?.find((each) => each.name === name)?.expressions ?? [];
      if (passed && probe.element === 'xsl:next-iteration' && loopAround(frame.at(id)) === loop)
        await this.expression(`(${select}) ! (${passed})`, outside);
    }
  }

  /** Tells whether the side run has noted a value that was built there. */
  private async builtAt(place: Place): Promise<boolean> {
    const holder = this.trace.log.values.get(place)?.findLast(({ event }) => event < this.write.event);
    if (holder) this.ids.push(...this.items.idsOf(holder));
    return holder !== undefined;
  }

  /** Tells whether the value has an item that is no node. With `takes`, its nodes are collected. */
  private async nodesOf(lifted: Lifted, evaluator: Evaluator, takes: boolean): Promise<boolean> {
    const idsIn = async (some: Lifted): ReturnType<typeof nodeIdsIn> =>
      nodeIdsIn(await evaluator.reference(some), evaluator.context.frame.pause);
    const { ids, hasAtomic } = await idsIn(lifted);
    const { wanted } = this;
    if (!takes || ids.length === 0) return hasAtomic;
    const own = 'lower-case(normalize-space())';
    const text = `(${lifted.text})[. instance of node()][normalize-space()][contains(${own}, ${wanted}) or contains(${wanted}, ${own})]`;
    for (const id of wanted ? (await idsIn({ ...lifted, text })).ids : ids) this.ids.push(id);
    return hasAtomic;
  }
}

function loopAround({ probe, pause: { table } }: StackFrame): Probe | undefined {
  let around = table.probes[probe.parent ?? -1];
  while (around && !SETS_FOCUS.test(around.element)) around = table.probes[around.parent ?? -1];
  return around;
}

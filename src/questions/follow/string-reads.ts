import { unlessProblem } from '../../problem';
import { Evaluator } from '../explain/evaluator';
import { normalized } from '../explain/false-test';
import type { Trace } from '../origin/trace';
import type { Write } from '../origin/write-log';
import type { EventItems } from './event-items';
import type { Carrier, Flow } from './flow';
import { OperandReader } from './operand-reader';
import type { SubjectPart } from './subject-parts';

/** How many computed strings are looked into for one answer, the likeliest first. */
const MOST_STRINGS = 200;

const readsByTrace = new WeakMap<Trace, Map<Write, string[]>>();

/** For each write that has been looked into, the ids of the nodes whose text has gone into the strings that it computes. */
export function knownReads(trace: Trace): Map<Write, string[]> {
  const reads = readsByTrace.get(trace) ?? new Map<Write, string[]>();
  readsByTrace.set(trace, reads);
  return reads;
}

/**
 * Strings have no identity, so this evaluates the operands of the writes that could have these parts in one. Unless they are
 * missing, it takes only the writes for the parts or their parent, and those with their text. It tells whether it has taken all.
 */
export async function learnReads(
  { parts, areMissing }: { parts: SubjectPart[]; areMissing: boolean },
  flow: Flow,
  items: EventItems,
  trace: Trace,
  asked: Omit<Evaluator['context'], 'frame'>,
): Promise<boolean> {
  const reads = knownReads(trace);
  const texts = parts
    .map(({ text }) => normalized(text).slice(0, 40).toLowerCase())
    .filter(Boolean)
    .slice(0, 50);
  const depthOf = (carrier?: Carrier): number => (carrier ? 1 + depthOf(carrier.parent) : 0);
  const candidates = [...items.all].flatMap(([write, own]) => {
    const strings = own.filter((item) => typeof item === 'string').map(normalized);
    if (write.tap.xpath === undefined || !strings.some(Boolean)) return [];
    const hasText = texts.some((text) => strings.some((each) => each.toLowerCase().includes(text)));
    const taken = write.taker && flow.takenBy(write.taker);
    const isNear = taken && [taken, ...taken.children].some(({ cargo }) => cargo.size > 0);
    return areMissing || hasText || isNear ? { write, rank: Number(hasText) * 1e6 + depthOf(taken) } : [];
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

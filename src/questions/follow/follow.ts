import type { Place } from '../../problem';
import { Problem, unlessProblem } from '../../problem';
import { pathOf } from '../../transformation/inspection/scopes';
import type { Account, PreprocessedElement, SourceMap } from '../../transformation/source-map';
import { expressionsAsWritten } from '../explain/supply';
import type { Span } from '../origin/align-result';
import { Origins } from '../origin/origins';
import { eventsBefore, rowsOfWrites } from '../origin/real-moments';
import { searchPattern } from '../origin/references';
import type { Piece } from '../origin/tokens';
import { textOfTokens } from '../origin/tokens';
import { originCall, type Trace } from '../origin/trace';
import { Untraceable } from '../origin/untraceable';
import type { Write } from '../origin/write-log';
import { valueNameOf } from '../origin/write-log';
import type { QuestionContext } from '../question';
import type { Result, ResultPosition } from '../whole-run/results';
import { positionInResult } from '../whole-run/results';
import { EventItems } from './event-items';
import type { CargoInToken } from './flow';
import { Flow } from './flow';
import type { Loss, LossCause } from './losses';
import { Losses } from './losses';
import type { RuleQuery } from './rivals';
import { addRuleChoices, ruleQueryAt } from './rivals';
import { knownReads, learnReads } from './string-reads';
import { keepSubject, placeOfSubject, routeOfSelected, routeToLine, routeToStamp, SUBJECT_EVENT } from './subject';
import type { SubjectPart } from './subject-parts';
import { isWithinPart, partsOfSubject } from './subject-parts';
import type { Taker } from './takers';
import { isCatchAll, takerOf } from './takers';

const TAKERS_SHOWN = 12;
/** With more takers than this, the rules for any node are only counted. */
const FEW_TAKERS = 5;
const ARRIVALS_SHOWN = 8;
const LOSSES_SHOWN = 6;
const CAUSES_SHOWN = 3;
const ACCOUNTS_SHOWN = 12;
/** Comparing the rules for a node costs a further run. */
const CHOICES_SHOWN = 3;
const MAKES_TREES = /(?<![\w-])(analyze-string|copy-of|json-to-xml|parse-xml|parse-xml-fragment|snapshot)\s*\(/;

export interface NamedNode {
  path: string;
  place?: Place;
}

/** The value that has a copy of the node. */
type InCopy = { copyIn?: { name: string; place: Place } };

export interface NodeFate {
  node: NamedNode;
  /** It is the first of so many items. */
  sequenceSize: number;
  hasFailed: boolean;
  /**
   * How much of it is in the results. It is `unknown` where its way could not be followed to the end, and `unseen` if
   * the stylesheet never gets it.
   */
  outcome: 'all' | 'part' | 'nothing' | 'unknown' | 'unseen';
  /** What a toolkit has done with it before the run. */
  preprocessing: Account[];
  /** These three lists are numbered in this order. */
  takers: (Taker & InCopy)[];
  arrivals: (ResultPosition & {
    text: string;
    isMarkup: boolean;
    isComputed?: boolean;
    instruction: string;
    place: Place;
  })[];
  losses: (InCopy & { node: NamedNode; cause: LossCause })[];
  /** How many further ones there are of each. */
  more: { takers: number; arrivals: number; losses: number; preprocessing?: number };
  /** Set where a result has the same text as a lost part, by a way that is not known. It may be through `newTreesAt`. */
  elsewhere?: ResultPosition & { text: string; newTreesAt?: Place };
  /** Whether all the strings that the run has computed were looked into. */
  isSure: boolean;
}

interface Arrival {
  cargo: CargoInToken;
  result: Result;
  offset: number;
}

/** Answers `:follow`: who takes a node, and where it gets to in the results or is lost. */
export async function follow(argument: string, context: QuestionContext): Promise<NodeFate> {
  const { frame, signal, moment } = context;
  const { transformation } = frame.pause.debuggee;
  const { whereabouts } = transformation.sourceMap;
  const place = placeOfSubject(argument, context);
  const traced = place && whereabouts?.trace(place);
  if (traced && !traced.stamp && !traced.isElsewhere) return unseenFate(traced, context);
  const origins = await Origins.of(transformation, signal).catch(asNotFollowed);
  const found = place
    ? {
        size: 1,
        ...(traced?.stamp
          ? routeToStamp(traced.stamp, traced.earlierCopies, transformation)
          : routeToLine(traced?.place ?? place, transformation)),
      }
    : await routeOfSelected(argument, context);
  if ('reason' in found && traced) return unseenFate(traced, context);
  if ('reason' in found) throw new Problem(found.reason);
  const { size, ...route } = found;
  const passing = moment && !route.uri ? origins.run.passings.passingOf(moment) : -1;
  const { fate, writes, rivals } = await origins
    .trace(signal, async (_, trace) => {
      const items = await EventItems.of(trace);
      await keepSubject(route, passing < 0 ? undefined : eventsBefore(passing, trace, origins.run), items, trace);
      return fateOfSubject(origins, trace, items, context);
    })
    .catch(asNotFollowed);
  await addRuleChoices(rivals, origins.run, context);
  context.offerRows(rowsOfWrites(writes, origins));
  const { path, place: own } = fate.node;
  const isElement = !/(@[^/]*|\)(\[\d+\])?)$/.test(path);
  const { accounts = [] } = traced ?? (own && isElement ? whereabouts?.trace(own) : undefined) ?? {};
  const isCut = fate.outcome === 'all' && accounts.some(({ loss }) => loss);
  return withAccounts({ ...fate, sequenceSize: size, outcome: isCut ? 'part' : fate.outcome }, accounts);
}

function unseenFate({ name, place, accounts }: PreprocessedElement, { offerRows }: QuestionContext): NodeFate {
  offerRows({ count: 0, momentOf: () => Promise.reject(new Problem('The last answer has no rows')) });
  const more = { takers: 0, arrivals: 0, losses: 0 };
  const nothing = { takers: [], arrivals: [], losses: [], more, sequenceSize: 1, hasFailed: false, isSure: true };
  return withAccounts({ ...nothing, node: { path: `<${name}>`, place }, outcome: 'unseen' }, accounts);
}

/** Where there are too many accounts, those of losses are kept first. */
function withAccounts(fate: Omit<NodeFate, 'preprocessing'>, accounts: Account[]): NodeFate {
  const kept = accounts.toSorted((a, b) => Number(!a.loss) - Number(!b.loss)).slice(0, ACCOUNTS_SHOWN);
  const preprocessing = accounts.filter((account) => kept.includes(account));
  return { ...fate, preprocessing, more: { ...fate.more, preprocessing: accounts.length - kept.length } };
}

function asNotFollowed(error: unknown): never {
  throw error instanceof Untraceable ? new Problem(`A node cannot be followed, because ${error.reason}`) : error;
}

async function fateOfSubject(
  origins: Origins,
  trace: Trace,
  items: EventItems,
  { log, signal }: QuestionContext,
): Promise<{
  fate: Omit<NodeFate, 'sequenceSize' | 'preprocessing'>;
  writes: (Write | undefined)[];
  rivals: RuleQuery[];
}> {
  const { sourceMap } = trace.pause.debuggee.transformation;
  const subject = await partsOfSubject(trace, sourceMap.stampAttributes[0]);
  const { parts } = subject;
  const [top] = parts as [SubjectPart];
  const run = async (): Promise<{ flow: Flow; arrivals: Arrival[]; lost: Map<SubjectPart, SubjectPart> }> => {
    const flow = await Flow.of(subject, trace, items, knownReads(trace));
    const arrivals = await arrivalsOf(flow, origins, trace);
    return { flow, arrivals, lost: lostParts(parts, arrivals) };
  };
  let { flow, arrivals, lost } = await run();
  const missing = parts.filter((part) => [...lost.keys()].some((each) => isWithinPart(part, each)));
  const areMissing = lost.size > 0;
  const known = knownReads(trace).size;
  const isSure = await learnReads({ parts: areMissing ? missing : parts, areMissing }, flow, items, trace, {
    log,
    signal,
  });
  if (knownReads(trace).size > known) ({ flow, arrivals, lost } = await run());

  const copyIn = (holder?: Write): InCopy['copyIn'] => holder && { name: valueNameOf(holder), place: holder.tap.place };
  const takers = trace.log.takers.filter((taker) => flow.takenBy(taker)?.cargo.has(top));
  const finder = new Losses(flow, items, trace, { log, signal });
  const losses: (Loss & { node: NamedNode })[] = [];
  for (const [part, leaf] of [...lost].slice(0, LOSSES_SHOWN)) {
    const node = await namedNode(part, trace);
    const found = await finder.of(part, leaf);
    const distinct = new Map(found.toReversed().map((loss) => [JSON.stringify(loss.cause), loss]));
    losses.push(
      ...found
        .filter((loss) => distinct.get(JSON.stringify(loss.cause)) === loss)
        .slice(0, CAUSES_SHOWN)
        .map((loss) => ({ ...loss, node })),
    );
  }
  const rivals: RuleQuery[] = [];
  for (const { cause, write } of losses) {
    const query =
      'taker' in cause &&
      write &&
      rivals.length < CHOICES_SHOWN &&
      (await ruleQueryAt(write, cause, trace, origins.run));
    if (query) rivals.push(query);
  }

  const particular = [...new Map(takers.toReversed().map((taker) => [taker.tap, taker])).values()]
    .reverse()
    .filter((taker) => !isCatchAll(taker));
  const listed = takers.length > FEW_TAKERS && particular.length > 0 ? particular : takers;
  const shown = { takers: listed.slice(0, TAKERS_SHOWN), arrivals: arrivals.slice(0, ARRIVALS_SHOWN) };
  const elsewhere = sameTextIn(origins.results, [...lost.values()]);
  const newTreesAt = elsewhere && placeOfNewTrees(trace);
  const isUntraced = newTreesAt !== undefined || losses.some(({ cause }) => cause.kind === 'untraced');
  const fate = {
    node: await namedNode(top, trace),
    hasFailed: origins.failure !== undefined,
    outcome: lost.size === 0 ? 'all' : arrivals.length > 0 ? 'part' : isUntraced ? 'unknown' : 'nothing',
    takers: shown.takers.map((taker) => ({ ...takerOf(taker), copyIn: copyIn(flow.takenBy(taker)?.holder) })),
    arrivals: shown.arrivals.map(describeArrival),
    losses: losses.map(({ node, cause, holder }) => ({
      node,
      cause: withParameters(cause, sourceMap),
      copyIn: copyIn(holder),
    })),
    more: {
      takers: takers.length - shown.takers.length,
      arrivals: arrivals.length - shown.arrivals.length,
      losses: Math.max(lost.size - LOSSES_SHOWN, 0),
    },
    elsewhere: elsewhere && { ...elsewhere, newTreesAt },
    isSure,
  } as const;
  const writes = [
    ...shown.takers,
    ...shown.arrivals.map(({ cargo }) => cargo.writer),
    ...losses.map(({ write }) => write),
  ];
  return { fate, writes, rivals };
}

/** A test on a stylesheet parameter is changed where the toolkit takes that from. */
function withParameters(cause: LossCause, sourceMap: SourceMap): LossCause {
  if (cause.kind !== 'skipped') return cause;
  const names = new Set(cause.skips.test?.match(/(?<=\$)[\w.-]+/g));
  const reasons = [cause.reason, ...[...names].map((name) => sourceMap.explainParameter?.(name))];
  return { ...cause, reason: reasons.filter(Boolean).join(' ') || undefined };
}

/** Where the cargo is in the serialized results. */
async function arrivalsOf(flow: Flow, origins: Origins, trace: Trace): Promise<Arrival[]> {
  const arrivals: Arrival[] = [];
  for (const [index, found] of flow.arrivals.entries()) {
    if (found.length === 0) continue;
    const spans = new Map<Piece, Span[]>();
    for (const span of await origins.spansOf(index, trace)) {
      if (!spans.has(span.spot.piece)) spans.set(span.spot.piece, []);
      spans.get(span.spot.piece)?.push(span);
    }
    for (const cargo of found) {
      const { piece, token, skip } = cargo;
      const wanted = piece ? ([...piece.text.matchAll(/[^ \t\r\n]/g)][skip]?.index ?? 0) : 0;
      const own = [piece, token.maker, ...token.pieces].map((each) => each && spans.get(each)).find(Boolean) ?? [];
      const span =
        own.findLast(({ spot, isEnd }) => !isEnd && piece && spot.piece === piece && spot.offset <= wanted) ?? own[0];
      if (!span) continue;
      const offset = span.start + (span.isLiteral ? Math.max(wanted - span.spot.offset, 0) : 0);
      arrivals.push({ cargo, result: origins.results[index] as Result, offset: origins.realOffset(index, offset) });
    }
  }
  return arrivals;
}

/** The outermost parts of which nothing has arrived, each with its first leaf. */
function lostParts(parts: SubjectPart[], arrivals: Arrival[]): Map<SubjectPart, SubjectPart> {
  const arrived = new Set<SubjectPart>();
  for (const { cargo } of arrivals)
    for (let at: SubjectPart | undefined = cargo.part; at; at = at.parent) arrived.add(at);
  const lost = new Map<SubjectPart, SubjectPart>();
  for (const leaf of parts.filter((part) => part.isLeaf && !arrived.has(part))) {
    let outermost = leaf;
    while (outermost.parent && !arrived.has(outermost.parent)) outermost = outermost.parent;
    // An empty element need not be lost in the way that the text beside it is, which says more.
    if (!lost.has(outermost) || (leaf.kind === 'text' && lost.get(outermost)?.kind !== 'text'))
      lost.set(outermost, leaf);
  }
  return lost;
}

function describeArrival({ cargo, result, offset }: Arrival): NodeFate['arrivals'][number] {
  const { part, token, piece, isComputed } = cargo;
  const { tap, applied } = cargo.writer;
  const isMarkup = token.kind === 'element';
  const own = isComputed || part.kind === 'element' ? (piece?.text ?? textOfTokens(token.pieces)) : part.text;
  const text = isMarkup ? `${/^<[^\s/>]*/.exec(result.text.slice(offset, offset + 200))?.[0]}>` : own.trim();
  return {
    ...positionInResult(result, offset),
    text,
    isMarkup,
    isComputed,
    instruction: tap.label,
    place: (applied?.by.tap ?? tap).place,
  };
}

async function namedNode({ entry }: SubjectPart, trace: Trace): Promise<NamedNode> {
  const node = originCall('entry', SUBJECT_EVENT, entry);
  const { pause } = trace;
  const place = await pause.debuggee.transformation.nodePlaces.placeOf(node, pause).catch(unlessProblem);
  return { path: await pathOf(node, trace), place };
}

/** An instruction that has run, and whose XPath makes new nodes. No tap sees what those are made from. */
function placeOfNewTrees({ passed }: Trace): Place | undefined {
  return [...new Set(passed.probes)]
    .map((number) => passed.programs.probe(number))
    .find((probe) => expressionsAsWritten(probe).some((text) => MAKES_TREES.test(text)))?.place;
}

function sameTextIn(results: Result[], leaves: SubjectPart[]): NodeFate['elsewhere'] {
  for (const text of leaves
    .slice(0, LOSSES_SHOWN)
    .map((leaf) => leaf.text.trim())
    .filter(({ length }) => length > 3)) {
    for (const result of results) {
      const offset = result.text.search(searchPattern(text.slice(0, 200)));
      if (offset >= 0) return { ...positionInResult(result, offset), text };
    }
  }
  return undefined;
}

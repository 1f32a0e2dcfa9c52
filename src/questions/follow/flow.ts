import { replacementOf } from '../origin/lost-text';
import type { Piece, WriteToken, WrittenItem } from '../origin/tokens';
import { localName, textOfTokens } from '../origin/tokens';
import type { Trace } from '../origin/trace';
import type { Write } from '../origin/write-log';
import { countUpTo } from '../whole-run/passings';
import type { EventItems } from './event-items';
import type { SubjectPart } from './subject-parts';
import { parentsAmong, type partsOfSubject } from './subject-parts';
import { isInParticularRule } from './takers';

/** A node of the side run that is a part of the subject, has been made from one, or lies around such a node. */
export interface Carrier {
  id: string;
  parent?: Carrier;
  children: Carrier[];
  /** The write whose value it is in. It is absent in the subject's own tree. */
  holder?: Write;
  cargo: Map<SubjectPart, Cargo>;
}

export interface Cargo {
  /** How many characters stand before it in a text, white space aside. */
  skip: number;
  /** Set where it has gone into a string that XPath has computed. */
  isComputed?: boolean;
  hasGoneOn?: boolean;
  /** The write that counts as its writer: the latest in a rule for certain nodes, as later ones only copy it. */
  writer?: Write;
}

/** A token that has a part of the subject in it. Without a `piece`, the token's node stands for the part. */
export interface CargoInToken extends Cargo {
  part: SubjectPart;
  token: WriteToken;
  piece?: Piece;
  from: Cargo;
  writer: Write;
}

/** Where a part has been taken out of a list of writes, or could not be followed into its value. */
export type Mishap = { part: SubjectPart; write: Write } & ({ replacement: WriteToken } | { untraced: Write });

const solid = (text: string): number => text.replace(/[ \t\r\n]/g, '').length;

/** Follows the parts of a subject forward, through each value that the run builds, to the tokens of the results. */
export class Flow {
  readonly carriers = new Map<string, Carrier>();
  /** By the index of each result. */
  readonly arrivals: CargoInToken[][] = [];
  readonly mishaps: Mishap[] = [];
  private hasEmptyElement = false;

  /** `reads` has, for a write of a computed string, the ids of the nodes whose text went into that. */
  private constructor(
    private readonly trace: Trace,
    private readonly items: EventItems,
    private readonly reads: Map<Write, string[]>,
  ) {}

  static async of(
    { parts, ancestors }: Awaited<ReturnType<typeof partsOfSubject>>,
    trace: Trace,
    items: EventItems,
    reads: Map<Write, string[]>,
  ): Promise<Flow> {
    const flow = new Flow(trace, items, reads);
    flow.hasEmptyElement = parts.some(({ kind, isLeaf }) => kind === 'element' && isLeaf);
    const around = ancestors.reduce<Carrier | undefined>((parent, id) => flow.carrier(id, parent), undefined);
    for (const part of parts)
      flow.carrier(part.id, part.parent ? flow.carriers.get(part.parent.id) : around).cargo.set(part, { skip: 0 });
    const { holders, principal, documents } = trace.log;
    // A value is complete before anything uses it, so one pass in the order of their ends will do.
    for (const holder of holders) await flow.intoValue(holder, await flow.cargoIn(holder.inner ?? []));
    for (const writes of [principal, ...documents.map((each) => each.writes)]) {
      const arrivals = await flow.cargoIn(writes);
      for (const { from } of arrivals) from.hasGoneOn = true;
      flow.arrivals.push(arrivals);
    }
    return flow;
  }

  /** The carrier that a rule or a round has taken. */
  takenBy(taker: Write): Carrier | undefined {
    return this.carriers.get(this.items.idsOf(taker)[0] ?? '');
  }

  private carrier(id: string, parent: Carrier | undefined, holder?: Write): Carrier {
    const known = this.carriers.get(id);
    if (known) return known;
    const carrier = { id, parent, holder, children: [], cargo: new Map() };
    parent?.children.push(carrier);
    this.carriers.set(id, carrier);
    return carrier;
  }

  private async cargoIn(writes: Write[]): Promise<CargoInToken[]> {
    const { items, carriers, reads } = this;
    const copies = (write: Write): boolean => items.idsOf(write).some((id) => carriers.has(id));
    const related = new Set(
      writes.filter(
        (write) => copies(write) || this.madeFor(write, writes) || reads.get(write)?.some((id) => carriers.has(id)),
      ),
    );
    if (related.size === 0) return [];

    const tokens = await this.trace.tokensOf(writes);
    const found: CargoInToken[] = [];
    const served = new Set<Write>();
    for (const [at, token] of tokens.entries()) {
      const first = found.length;
      const named = token.kind === 'name' ? ownerOfName(at, tokens) : undefined;
      const add = (carrier: Carrier | undefined, piece?: Piece, own?: Partial<Cargo>): void => {
        const { write, entry = -1 } = piece ?? token.maker;
        const isCarriedAlong = write.tap.role === 'items' && this.trace.knownEntries(write)[entry]?.[3] === false;
        for (const [part, from] of carrier?.cargo ?? []) {
          const writer = (isInParticularRule(write) && !isCarriedAlong) || !from.writer ? write : from.writer;
          const into = named ? { token: named } : { token, piece };
          found.push({ part, ...into, from, writer, skip: from.skip, isComputed: from.isComputed, ...own });
        }
      };
      const isCopiedNode = token.kind === 'element' && token.maker.entry !== undefined;
      for (const piece of isCopiedNode ? [token.maker] : token.pieces) {
        const { write, entry } = piece;
        if (entry === undefined || !related.has(write)) continue;
        if (copies(write))
          add(carriers.get((await items.entryIdsOf(write))[entry] ?? ''), isCopiedNode ? undefined : piece);
        if (this.trace.knownEntries(write)[entry]?.[0] !== 'atomic') continue;
        for (const carrier of (reads.get(write) ?? []).flatMap((id) => this.withText(carriers.get(id))))
          add(carrier, piece, { skip: 0, isComputed: true });
      }

      // The first thing that a rule makes stands for its element: an element for any, and for an empty one also a text.
      const { write } = token.maker;
      const taker = this.madeFor(write, writes);
      const taken = taker && !served.has(taker) ? this.takenBy(taker) : undefined;
      if (taken && token.kind !== 'name' && (token.kind === 'element' || solid(textOfTokens(token.pieces)) > 0)) {
        const isCopyOfIt = found.slice(first).some(({ part }) => taken.cargo.has(part));
        const fits = ([part]: [SubjectPart, Cargo]): boolean =>
          part.kind === 'element' && (part.isLeaf || (token.kind === 'element' && !isCopiedNode));
        if (!isCopyOfIt) add({ ...taken, cargo: new Map([...taken.cargo].filter(fits)) }, undefined, { skip: 0 });
        served.add(taker as Write);
      }

      const replacement = found.length > first && replacementOf(token, tokens);
      if (!replacement) continue;
      for (const { part, from } of found.splice(first)) {
        from.hasGoneOn = true;
        this.mishaps.push({ part, write, replacement });
      }
    }
    return found;
  }

  /** The taker of a part that a write in this list is for: its own, or for an empty element, any around it. */
  private madeFor({ taker }: Write, writes: Write[]): Write | undefined {
    if (taker?.target === writes && this.takenBy(taker)?.cargo.size) return taker;
    for (let at = this.hasEmptyElement ? taker : undefined; at?.target === writes; at = at.taker) {
      const cargo = this.takenBy(at)?.cargo;
      if (cargo && [...cargo.keys()].some(({ kind, isLeaf }) => kind === 'element' && isLeaf)) return at;
    }
    return undefined;
  }

  /** The carriers whose text is in the string value of this one. */
  private withText(carrier: Carrier | undefined, isInner = false): Carrier[] {
    if (!carrier) return [];
    const counts = ([{ kind }]: [SubjectPart, Cargo]): boolean => kind === 'text' || (!isInner && kind !== 'element');
    const own = { ...carrier, cargo: new Map([...carrier.cargo].filter(counts)) };
    return [own, ...carrier.children.flatMap((child) => this.withText(child, true))];
  }

  /** Hands the cargo in a holder's content on to the nodes of its value. */
  private async intoValue(holder: Write, found: CargoInToken[]): Promise<void> {
    if (found.length === 0) return;
    const tokens = await this.trace.tokensOf(holder.inner as Write[]);
    const entries = await this.trace.entriesOf(holder);
    const ids = await this.items.entryIdsOf(holder);
    const parents = parentsAmong(entries);
    const carrierAt = (index: number): Carrier => {
      const parent = parents[index] as number;
      return (
        this.carriers.get(ids[index] as string) ??
        this.carrier(ids[index] as string, parent < 0 ? undefined : carrierAt(parent), holder)
      );
    };
    const locate = entryLocator(entries, tokens);
    for (const each of found) {
      const { part, from, isComputed, token, writer } = each;
      const at = locate(each);
      if (!at) this.mishaps.push({ part, write: token.maker.write, untraced: holder });
      const cargo = at && carrierAt(at.index).cargo;
      // xsl:sequence hands on the very node.
      if (cargo?.get(part) === from) continue;
      from.hasGoneOn = true;
      if (at && !cargo?.has(part)) cargo?.set(part, { skip: at.skip, isComputed, writer });
    }
  }
}

/** The node that a computed name is for. An element is begun before its name is computed, and any other node after. */
function ownerOfName(at: number, tokens: WriteToken[]): WriteToken | undefined {
  const { place } = (tokens[at] as WriteToken).maker.write.tap;
  return [tokens[at - 1], tokens[at + 1]].find(
    (each, side) => each?.maker.write.tap.place === place && (each.kind === 'element') === (side === 0),
  );
}

/** Finds what a token of a value's content has become among its entries. It finds nothing where the two disagree. */
function entryLocator(
  entries: WrittenItem[],
  tokens: WriteToken[],
): (cargo: CargoInToken) => { index: number; skip: number } | undefined {
  const indexesOf = (...kinds: string[]): number[] =>
    entries.flatMap(([kind], index) => (kinds.includes(kind) ? index : []));
  const nodes = new Map<WriteToken, number>();
  for (const kind of ['element', 'remark']) {
    const [own, fellows] = [indexesOf(kind), tokens.filter((token) => token.kind === kind)];
    if (own.length === fellows.length) for (const [at, token] of fellows.entries()) nodes.set(token, own[at] as number);
  }
  // Engines put white space between atomic values, so texts are lined up by their other characters.
  const starts = new Map<Piece, number>();
  let written = 0;
  let owner = -1;
  for (const token of tokens) {
    if (token.kind === 'element') owner = nodes.get(token) ?? Number.NaN;
    if (token.kind === 'attribute' && !Number.isNaN(owner)) {
      const isIt = ([kind, name, text]: WrittenItem): boolean =>
        kind === 'attribute' &&
        text === textOfTokens(token.pieces) &&
        localName(name) === localName(token.name ?? name);
      let at = owner + 1;
      while (entries[at] && !isIt(entries[at] as WrittenItem)) at++;
      if (entries[at]) nodes.set(token, at);
    }
    if (token.kind !== 'text') continue;
    starts.set(token.maker, written);
    for (const piece of token.pieces) {
      starts.set(piece, written);
      written += solid(piece.text);
    }
  }
  const texts = indexesOf('text', 'atomic').filter((index) => solid(entries[index]?.[2] ?? '') > 0);
  const offsets: number[] = [];
  const length = texts.reduce((sum, index) => offsets.push(sum) && sum + solid(entries[index]?.[2] ?? ''), 0);

  return ({ token, piece, skip }) => {
    if (token.kind !== 'text') return nodes.has(token) ? { index: nodes.get(token) as number, skip: 0 } : undefined;
    const offset = (starts.get(piece ?? token.maker) as number) + skip;
    const at = countUpTo(offsets, offset) - 1;
    return length === written && at >= 0
      ? { index: texts[at] as number, skip: offset - (offsets[at] as number) }
      : undefined;
  };
}

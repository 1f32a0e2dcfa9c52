import type { ValueReference } from '../../engine/runtime/requests';
import type { Pause } from '../../transformation/inspection/pause';
import { originCall, type Trace, WITHOUT_ITEMS } from '../origin/trace';
import type { Write } from '../origin/write-log';

const EVENTS_AT_ONCE = 2000;

/** A node's id with that of its root, or the start of an atomic value's text. */
export type EventItem = [id: string, rootId: string] | string;

const itemsByTrace = new WeakMap<Trace, EventItems>();

/** The identities of the items at each event of a side run. */
export class EventItems {
  private readonly entryIds = new Map<number, string[]>();

  private constructor(
    private readonly trace: Trace,
    readonly all: Map<Write, EventItem[]>,
  ) {}

  static async of(trace: Trace): Promise<EventItems> {
    const known = itemsByTrace.get(trace);
    if (known) return known;
    const { byEvent, takers } = trace.log;
    const writes = [...new Set([...byEvent.values(), ...takers])].filter(
      ({ tap }) => !WITHOUT_ITEMS.includes(tap.role),
    );
    const all = new Map<Write, EventItem[]>();
    for (let first = 0; first < writes.length; first += EVENTS_AT_ONCE) {
      const batch = writes.slice(first, first + EVENTS_AT_ONCE);
      const valueRef = originCall('item-ids', ...batch.map(({ event }) => event));
      const answers = (await trace.pause.ask('json', { valueRef })) as EventItem[][];
      for (const [index, write] of batch.entries()) all.set(write, answers[index] as EventItem[]);
    }
    const items = new EventItems(trace, all);
    itemsByTrace.set(trace, items);
    return items;
  }

  /** The ids of a write's items. An atomic value has none, so it goes by its event and its position. */
  idsOf(write: Write): string[] {
    return (this.all.get(write) ?? []).map((item, at) => (typeof item === 'string' ? `${write.event}:${at}` : item[0]));
  }

  /** The ids of a write's entries, in the order of `Trace.entriesOf`. */
  async entryIdsOf(write: Write): Promise<string[]> {
    if (!this.trace.isDeep(write)) return this.idsOf(write);
    const known = this.entryIds.get(write.event);
    if (known) return known;
    const atomics = this.idsOf(write).filter((id) => id.startsWith(`${write.event}:`));
    const ids = (await deepIdsAt(write.event, this.trace)).map((id) => id || (atomics.shift() as string));
    this.entryIds.set(write.event, ids);
    return ids;
  }
}

export async function deepIdsAt(event: number, trace: Trace): Promise<string[]> {
  return (await trace.pause.ask('json', { valueRef: originCall('entry-ids', event) })) as string[];
}

/** The ids of the nodes in a value, and whether it has an atomic value too. */
export async function nodeIdsIn(value: ValueReference, pause: Pause): Promise<{ ids: string[]; hasAtomic: boolean }> {
  return (await pause.ask('json', { valueRef: originCall('node-ids', value) })) as {
    ids: string[];
    hasAtomic: boolean;
  };
}

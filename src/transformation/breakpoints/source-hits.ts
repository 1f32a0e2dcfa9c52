import type { ValueReference } from '../../engine/runtime/requests';
import { focusOf } from '../inspection/focus';
import type { Pause } from '../inspection/pause';
import { runtimeCode } from '../inspection/runtime-client';
import type { Stamp } from '../source-map';
import type { Bindings, BoundBreakpoint } from './bindings';
import type { SourceElement } from './breakpoint';
import { documentKeyOf, stampKey } from './source-binder';

/** What marked-element.xpath answers. */
interface Answer {
  stamp: Stamp;
  uri: string;
  marks: boolean[] | null;
}

const integer = (value: number): ValueReference => ({ kind: 'integer', value });
const elementOf = ({ target }: BoundBreakpoint): SourceElement | undefined => target.element;

/** Tells whether the context item is an element with a breakpoint, in one request however many there are. */
export class SourceHits {
  private readonly documentKeys = new Map<string, string>();

  constructor(private readonly breakpoints: Bindings) {}

  /** The breakpoints at a pause's probe, without those on a source element that is not the context item. */
  async at(pause: Pause): Promise<BoundBreakpoint[]> {
    const candidates = this.breakpoints.at(pause.moment.probe);
    if (!candidates.some(elementOf)) return candidates;
    const taken = await this.taken(pause);
    return candidates.filter((breakpoint) => {
      const element = elementOf(breakpoint);
      return !element || taken.includes(element);
    });
  }

  private async taken(pause: Pause): Promise<SourceElement[]> {
    const { revision, all } = this.breakpoints;
    const elements = all.flatMap((breakpoint) => elementOf(breakpoint) ?? []);
    const item = (await focusOf(pause.topFrame))?.item;
    if (!item) return [];
    const names: ValueReference = { kind: 'strings', values: pause.debuggee.transformation.sourceMap.stampAttributes };
    const ask = async (positions: number[]): Promise<Answer | null> => {
      const args = [item, integer(revision), names, ...positions.map(integer)];
      const valueRef: ValueReference = { kind: 'computed', code: runtimeCode('marked-element'), arguments: args };
      return (await pause.ask('json', { valueRef })) as Answer | null;
    };
    const answer = await ask([]);
    if (!answer) return [];
    const key = this.documentKeys.get(answer.uri) ?? documentKeyOf(answer.uri);
    this.documentKeys.set(answer.uri, key);
    const paths = elements.flatMap((element) =>
      element.paths.filter(({ documentKey }) => documentKey === key).map(({ positions }) => ({ element, positions })),
    );
    const marks =
      answer.marks ?? (paths.length > 0 ? (await ask(paths.flatMap(({ positions }) => [...positions, 0])))?.marks : []);
    return [
      ...paths.filter((_, index) => marks?.[index]).map(({ element }) => element),
      ...elements.filter(({ stamps }) => stamps.has(stampKey(answer.stamp))),
    ];
  }
}

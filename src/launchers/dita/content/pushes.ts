import type { Document, Element } from 'slimdom';
import type { Account } from '../../../transformation/source-map';
import { hopFrom } from './conrefs';
import { exclusionOf, filtersOf } from './filters';
import { attributeText, lineageOf, tagWith } from './markup';
import type { Site } from './site';
import type { Located } from './targets';

const ACTIONS: Record<string, string> = { pushreplace: 'in place of', pushbefore: 'before', pushafter: 'after' };

/** An element that `conaction` pushes into another topic. */
export interface Push {
  pusher: Element;
  target: Located;
  /** Where it goes, relative to the target. */
  position: string;
}

export function pushOf(pusher: Element, site: Site): Push | undefined {
  const action = attributeText(pusher, 'conaction');
  const position = Object.hasOwn(ACTIONS, action) ? ACTIONS[action] : undefined;
  const mark =
    action === 'pushbefore'
      ? pusher.nextElementSibling
      : action === 'pushafter'
        ? pusher.previousElementSibling
        : pusher;
  if (!position) return undefined;
  const hasMark = mark && (mark === pusher || attributeText(mark, 'conaction') === 'mark');
  const target = hasMark
    ? hopFrom(mark, site)
    : { reasons: [{ text: 'It has no element with conaction="mark" beside it' }] };
  return { pusher, target, position };
}

/** The pushes that have put a copy among the children of a preprocessed element. */
export function pushesInto(parent: Element | Document, site: Site): Push[] {
  return parent.children.flatMap((copy) => {
    const isStranger =
      copy.hasAttribute('xtrf') &&
      attributeText(copy, 'xtrf') !== attributeText(copy.parentElement ?? undefined, 'xtrf');
    const origin = isStranger && site.publication.originOf(copy);
    return (origin && pushOf(origin, site)) || [];
  });
}

export function accountOfPush(
  { pusher, target: { element, reasons }, position }: Push,
  { publication }: Site,
): Account {
  const about = { subject: tagWith(pusher, 'conaction'), place: publication.authored.placeOf(pusher) };
  const pages = element ? publication.outputsOf(publication.authored.fileOf(element)) : [];
  const hasArrived = pages.some(
    ({ preprocessed }) => publication.copiesOf(pusher, publication.built(preprocessed)).length > 0,
  );
  const way = [...reasons, ...(element ? [publication.at(element, 'is its target')] : [])];
  if (hasArrived) return { ...about, verdict: `is pushed ${position} its target`, reasons: way };
  const exclusion = element ? exclusionOf(lineageOf(element), filtersOf(publication), publication) : [];
  return { ...about, verdict: 'is pushed nowhere', loss: 'broken', reasons: [...way, ...exclusion] };
}

import type { Document, Element } from 'slimdom';
import { tokensOf } from '../../../stylesheet/dom';
import type { Account, Reason } from '../../../transformation/source-map';
import { exclusionOf } from './filters';
import { attributeText, hasNoContent, isOfType, lineageOf, tagWith } from './markup';
import type { Publication } from './publication';
import type { Site } from './site';
import { homeOf } from './site';
import type { Located } from './targets';
import { locateTarget, withId } from './targets';

/** Where a content reference leads, and what stands in its place in the build. */
export interface Pull {
  account: Account;
  /** The author's elements that it has pulled in, each with its copy. A range has several. */
  pulled: { element: Element; copy: Element }[];
}

export const hasConref = (element: Element): boolean =>
  ['conkeyref', 'conref'].some((name) => attributeText(element, name));

/** Follows `conref` and `conkeyref` from hop to hop. `parent` is the copy of the element around the reference. */
export function pullOf(referrer: Element, parent: Element | Document, site: Site): Pull {
  const { publication } = site;
  const about = { subject: tagWith(referrer, 'conkeyref', 'conref'), place: publication.authored.placeOf(referrer) };
  const reasons: Reason[] = [];
  const chain = [referrer];
  let pulled: Element[] = [];
  for (let from: Element | undefined = referrer; from && hasConref(from); ) {
    const hop = hopFrom(from, site);
    const target: Element | undefined = hop.element;
    reasons.push(...hop.reasons);
    if (target && chain.includes(target)) reasons.push(publication.at(target, 'is its target, which closes a circle'));
    else if (target) {
      const next = hasConref(target)
        ? `, and has ${tagWith(target, 'conkeyref', 'conref').replace(/^\S+ |>$/g, '')}`
        : '';
      reasons.push(publication.at(target, `is its target${next}`));
      pulled = pulled.length > 1 ? pulled : rangeFrom(target, from, reasons, publication);
    }
    from = target && !chain.includes(target) ? target : undefined;
    if (from) chain.push(from);
  }

  const last = chain.at(-1) as Element;
  const copies = (hasConref(last) ? [] : pulled).flatMap((element) => {
    const copy =
      publication.copyIn(parent, element) ?? (element === last ? publication.copyIn(parent, referrer) : undefined);
    return copy ? { element, copy } : [];
  });
  if (copies.length > 0)
    return {
      account: {
        ...about,
        verdict: `is replaced by ${copies.length > 1 ? `${copies.length} elements` : 'its target'}`,
        reasons,
      },
      pulled: copies,
    };

  const stranger = pulledById(referrer, parent, publication);
  if (stranger)
    return {
      account: {
        ...about,
        verdict: 'is replaced',
        reasons: [publication.at(stranger.element, 'is what the build has in its place')],
      },
      pulled: [stranger],
    };
  const hasFallback = publication.copyIn(parent, referrer) && !hasNoContent(referrer);
  const verdict = hasFallback ? 'is not resolved, and keeps its own content' : 'comes to nothing';
  return {
    account: { ...about, verdict, loss: 'broken', reasons: [...reasons, ...whyUnusable(chain, site)] },
    pulled: [],
  };
}

/** One step along a reference. A `conref` is the fallback for a key that is not defined. */
export function hopFrom(from: Element, site: Site): Located {
  const { publication, keys } = site;
  const [key, id] = attributeText(from, 'conkeyref').split('/');
  const { node } = key ? homeOf(from, site) : site;
  const { definitions: [definition] = [], reasons = [] } = key ? keys.lookUp(key, node) : {};
  if (!key || !definition) {
    const address = publication.addressIn(from, 'conref');
    const located = address ? locateTarget(address, from, publication) : { reasons: [] };
    return { ...located, reasons: [...reasons, ...located.reasons] };
  }
  const { last, reasons: further } = keys.through(definition);
  const way = [...keys.rank(key, definition, node), ...further];
  const address = publication.addressIn(last.element, 'href');
  if (!address) return { reasons: [...way, { text: 'That definition has no href to a file' }] };
  const whole = locateTarget(address, from, publication);
  const topicId = whole.element && isOfType(whole.element, 'topic/topic') ? [attributeText(whole.element, 'id')] : [];
  const located =
    id && whole.element ? locateTarget({ file: address.file, ids: [...topicId, id] }, from, publication) : whole;
  return { ...located, reasons: [...way, ...located.reasons] };
}

/** The target, and with `conrefend` its siblings up to that. */
function rangeFrom(start: Element, from: Element, reasons: Reason[], publication: Publication): Element[] {
  const id = attributeText(from, 'conrefend').replace(/^.*[#/]/, '');
  if (!id) return [start];
  const siblings = start.parentElement?.children ?? [start];
  const following = siblings.slice(siblings.indexOf(start));
  const { element: end, reasons: failure } = withId(
    id,
    following,
    `No later sibling has the id "${id}" that is to end the range`,
    publication,
  );
  reasons.push(...(end ? [publication.at(end, 'ends the range')] : failure));
  return end ? following.slice(0, following.indexOf(end) + 1) : following;
}

/** An element from elsewhere that has the wanted id, where the way to it could not be worked out. */
function pulledById(
  referrer: Element,
  parent: Element | Document,
  publication: Publication,
): Pull['pulled'][number] | undefined {
  const [, id] = attributeText(referrer, 'conkeyref').split('/');
  const isDefined = (): boolean =>
    publication.map.nodes.some(({ element }) =>
      tokensOf(element.getAttribute('keys')).includes(attributeText(referrer, 'conkeyref').split('/')[0] as string),
    );
  if (!id || isDefined()) return undefined;
  const strangers = parent.children.flatMap((copy) => {
    const element = publication.originOf(copy);
    return element?.getAttribute('id') === id && element.ownerDocument !== referrer.ownerDocument
      ? { element, copy }
      : [];
  });
  return strangers.length === 1 ? strangers[0] : undefined;
}

/** Why the toolkit has not taken targets that are there. */
function whyUnusable([referrer, ...targets]: Element[], site: Site): Reason[] {
  const { publication, filters } = site;
  for (const target of targets) {
    const exclusion = exclusionOf(lineageOf(target), filters, publication);
    if (exclusion.length > 0) return exclusion;
    const type = referrer && tokensOf(referrer.getAttribute('class')).at(-1);
    const fits = type && target.hasAttribute('class') ? isOfType(target, type) : target.nodeName === referrer?.nodeName;
    if (!fits) return [{ text: `That is a <${target.nodeName}>, which a <${referrer?.nodeName}> cannot pull in` }];
  }
  const last = targets.at(-1);
  return last && !hasConref(last)
    ? [{ text: "The build has not taken that target. Only the toolkit's messages can say why" }]
    : [];
}

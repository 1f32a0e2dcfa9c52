import fs from 'node:fs';
import path from 'node:path';
import type { Element } from 'slimdom';
import { isFile, textOf } from '../../../files';
import { brief } from '../../../questions/explain/words';
import type { Account, Reason } from '../../../transformation/source-map';
import { hasConref } from './conrefs';
import { exclusionInMap, exclusionOf, isInBuiltMap } from './filters';
import type { MapNode } from './map-tree';
import { cascadingFrom, isLocal } from './map-tree';
import type { Address } from './markup';
import { addressOf, attributeText, hasNoContent, isOfType, lineageOf, shownTextOf, tagWith } from './markup';
import type { Publication } from './publication';
import type { Site } from './site';
import { homeOf } from './site';
import { locateTarget, noSuchFile } from './targets';

/** What has become of the `keyref` and the `href` of an element, if it has either. `copy` is in the site's file. */
export function accountOfReference(element: Element, copy: Element, site: Site): Account | undefined {
  const { publication, keys } = site;
  const [key, id] = attributeText(element, 'keyref').split('/');
  if (!key && !attributeText(element, 'href')) return undefined;
  const about = { subject: tagWith(element, 'keyref', 'href'), place: publication.authored.placeOf(element) };
  const { node } = key ? homeOf(element, site) : site;
  const { definitions = [], reasons: whyUndefined = [] } = key ? keys.lookUp(key, node) : {};
  const winner = definitions.find((each) => isBorneOut(each, element, copy, site));
  const { last, reasons: further = [] } = winner ? keys.through(winner) : {};
  const reasons = winner ? [...keys.rank(key as string, winner, node), ...further] : [...whyUndefined];
  if (definitions[0] && !winner)
    reasons.push(
      publication.at(
        definitions[0].element,
        `defines the key "${key}", but the build has something else here. The cause is not known`,
      ),
    );

  if (attributeText(copy, 'href')) {
    const written = publication.addressIn(last?.element ?? element, 'href');
    const address = written && id ? withElementId(written, id, element, publication) : written;
    const link = linkOf(element, copy, address, winner, site);
    return { ...about, ...link, reasons: [...reasons, ...link.reasons] };
  }
  const text = shownTextOf(copy);
  if (hasNoContent(element) && text)
    return { ...about, verdict: `gets the text "${brief(text)}"`, reasons: winner || definitions[0] ? reasons : [] };
  if (definitions.length > 0 && !hasNoContent(copy))
    return { ...about, verdict: 'keeps its own text, and links to nothing', reasons };
  if (winner)
    reasons.push({
      text: `That definition has ${attributeText(last?.element, 'href') ? 'no text' : 'neither text nor href'}`,
    });
  return {
    ...about,
    verdict: hasNoContent(copy) ? 'comes to nothing' : 'is not resolved, and keeps its own text',
    loss: 'broken',
    reasons,
  };
}

/** The texts that a definition can give to a reference, as the built map has them. */
export function textsOfKey({ element }: MapNode, publication: Publication): string[] {
  const copies = publication.copiesOf(element, publication.built(publication.builtMap?.preprocessed));
  return [element, ...copies].flatMap((definition) => {
    const meta = definition.children.find((child) => isOfType(child, 'map/topicmeta'))?.getElementsByTagName('*') ?? [];
    return [...meta.map(shownTextOf), attributeText(definition, 'navtitle')].filter(Boolean);
  });
}

/** Whether the toolkit has given a reference what this definition would. */
function isBorneOut(definition: MapNode, element: Element, copy: Element, site: Site): boolean {
  const { publication, keys } = site;
  const { last } = keys.through(definition);
  const [href, given] = [attributeText(last.element, 'href'), attributeText(copy, 'href')];
  if (href && given) {
    const [wanted, got] = [publication.addressIn(last.element, 'href'), addressOf(given, site.file)];
    const source = publication.parts.job.files.find(({ preprocessed }) => preprocessed === got?.file)?.source;
    const stem = (name = ''): string => path.parse(name).name;
    // Chunking moves a topic into another's file, and an old toolkit renames the extension.
    return (
      given.startsWith(href) ||
      (source && wanted && stem(source) === stem(wanted.file)) ||
      stem(got?.file) === stem(wanted?.file)
    );
  }
  if (given) return false;
  const texts = [definition, last].flatMap((each) => textsOfKey(each, publication));
  return (
    !hasNoContent(element) ||
    (hasNoContent(copy) ? texts.length === 0 || href !== '' : texts.includes(shownTextOf(copy)))
  );
}

function withElementId(address: Address, id: string, from: Element, publication: Publication): Address {
  const topic = locateTarget(address, from, publication).element;
  return topic ? { file: address.file, ids: [attributeText(topic, 'id'), id] } : address;
}

/** Where a link leads, and where its text is from; or why it is dead. `address` is as its author or its key gives it. */
function linkOf(
  element: Element,
  copy: Element,
  address: Address | undefined,
  key: MapNode | undefined,
  site: Site,
): Pick<Account, 'verdict' | 'loss' | 'reasons'> {
  const { publication } = site;
  const href = attributeText(copy, 'href');
  const target = addressOf(href, site.file);
  if (!address || !target || !isLocal(copy)) return { verdict: `leads to ${href}`, reasons: [] };
  if (!isTopicLink(copy)) {
    const verdict = `leads to ${publication.nameOf(address.file)}`;
    return fs.existsSync(address.file)
      ? { verdict, reasons: [] }
      : { verdict: 'leads nowhere', loss: 'broken', reasons: [noSuchFile(address.file, publication)] };
  }

  const located = locateTarget(address, element, publication);
  const { element: aim } = located;
  const page = publication.parts.job.files.find(({ preprocessed }) => preprocessed === target.file);
  const { book } = publication.parts;
  const isInBook =
    !book ||
    !aim ||
    hasConref(aim) ||
    publication.copiesOf(
      lineageOf(aim).findLast((each) => isOfType(each, 'topic/topic')) ?? aim,
      publication.built(book),
    ).length > 0;
  if (!page || page.resourceOnly || !hasIds(target) || !isInBook) {
    const exclusion = aim ? exclusionOf(lineageOf(aim), site.filters, publication) : [];
    const unpublished =
      aim && exclusion.length === 0 && (hasIds(target) || !isFile(target.file))
        ? whyUnpublished(address.file, publication)
        : [];
    const found = aim ? [publication.at(aim, 'is its target, which the build does not publish')] : [];
    return {
      verdict: 'is a dead link',
      loss: 'broken',
      reasons: [...located.reasons, ...found, ...exclusion, ...unpublished],
    };
  }

  const reasons = aim ? [publication.at(aim, 'is its target')] : [];
  const text = shownTextOf(
    copy.children.find((child) => isOfType(child, 'topic/linktext')) ?? withoutDescription(copy),
  );
  const title = aim?.children.find((child) => isOfType(child, 'topic/title'));
  const builtTitles = title ? publication.copiesOf(title, publication.built(target.file)).map(shownTextOf) : [];
  if (hasNoContent(element) && text && !isOfType(element, 'map/topicref')) {
    if (title && builtTitles.includes(text)) reasons.push(publication.at(title, `gives it its text, "${brief(text)}"`));
    else if (key && textsOfKey(key, publication).includes(text))
      reasons.push(publication.at(key.element, `gives it its text, "${brief(text)}"`));
    else reasons.push({ text: `The toolkit has made its text, "${brief(text)}", from the target` });
  }
  const references = publication.map.referencesTo(address.file);
  const isOwnPage =
    publication.authored.keyOf(address.file) === publication.authored.keyOf(publication.authored.fileOf(element));
  if (!isOwnPage && !isOfType(element, 'map/topicref') && !references.some((node) => publishes(node, publication)))
    reasons.push(
      {
        text: `A link like this makes the toolkit publish ${publication.nameOf(address.file)}, though the map does not`,
      },
      ...whyUnpublished(address.file, publication),
    );
  return { verdict: `leads to ${publication.nameOf(page.name)}`, reasons };
}

function withoutDescription(copy: Element): Element {
  const bare = copy.cloneNode(true);
  for (const child of bare.children) if (isOfType(child, 'topic/desc')) child.remove();
  return bare;
}

export function isTopicLink(link: Pick<Element, 'getAttribute'>): boolean {
  const format = link.getAttribute('format');
  return format ? format === 'dita' : /^[^#]*\.(dita|xml)(#|$)|^#/.test(link.getAttribute('href') ?? '');
}

/** Whether a preprocessed file has content, and in it the ids of an address. */
export function hasIds({ file, ids }: Address): boolean {
  const text = textOf(file);
  return /<[^?!]/.test(text) && ids.every((id) => id === '.' || text.includes(` id="${id}"`));
}

function publishes(node: MapNode, publication: Publication): boolean {
  return isInBuiltMap(node, publication) && !resourceMark(node);
}

function resourceMark(node: MapNode): Element | undefined {
  const holder = cascadingFrom(node, 'processing-role');
  if (holder) return attributeText(holder, 'processing-role') === 'resource-only' ? holder : undefined;
  return node.element.nodeName === 'keydef' ? node.element : undefined;
}

/** Why the map makes no page of a topic. There are no reasons if it does. */
export function whyUnpublished(file: string, publication: Publication): Reason[] {
  const references = publication.map.referencesTo(file);
  if (references.some((node) => publishes(node, publication))) return [];
  if (references.length === 0) return [{ text: `No topicref names ${publication.nameOf(file)}` }];
  return references.slice(0, 3).flatMap((node) => {
    if (isInBuiltMap(node, publication)) return publication.at(node.element, 'names it only as a resource');
    const exclusion = exclusionInMap(node, publication);
    return [
      publication.at(
        node.element,
        `is its ${node.element.nodeName}, which ${exclusion.length > 0 ? 'is filtered out' : 'the built map lacks'}`,
      ),
      ...exclusion,
    ];
  });
}

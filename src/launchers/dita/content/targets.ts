import path from 'node:path';
import type { Element } from 'slimdom';
import { entriesOf, isFile } from '../../../files';
import { nearMiss } from '../../../launch/attribute-group';
import type { Reason } from '../../../transformation/source-map';
import type { Address } from './markup';
import { attributeText, isOfType, lineageOf } from './markup';
import type { Publication } from './publication';

/** The element at an address, or why there is none. Neither is known of a file in another format. */
export interface Located {
  element?: Element;
  reasons: Reason[];
}

/** `from` is the element with the reference, for the topic id `.`. */
export function locateTarget({ file, ids }: Address, from: Element, publication: Publication): Located {
  const name = publication.nameOf(file);
  const root = publication.authored.rootOf(file);
  if (!root) return { reasons: isFile(file) ? [] : [noSuchFile(file, publication)] };
  const all = [root, ...root.getElementsByTagName('*')];
  const topics = all.filter((each) => isOfType(each, 'topic/topic'));
  const [first, second] = ids;
  if (first === undefined) return { element: topics[0] ?? root, reasons: [] };
  if (topics.length === 0) return withId(first, all, `${name} has no id "${first}"`, publication);

  const topic =
    first === '.'
      ? lineageOf(from).findLast((each) => isOfType(each, 'topic/topic'))
      : topics.find((each) => each.getAttribute('id') === first);
  if (topic && second === undefined) return { element: topic, reasons: [] };
  const topicOf = (element: Element): Element | undefined =>
    lineageOf(element).findLast((each) => topics.includes(each));
  const found = topic
    ? withId(
        second as string,
        topic.getElementsByTagName('*').filter((each) => topicOf(each) === topic),
        `The topic "${attributeText(topic, 'id')}" of ${name} has no id "${second}"`,
        publication,
      )
    : withId(first, topics, `${name} has no topic with the id "${first}"`, publication);
  const misaddressed =
    !found.element && all.find((each) => each.getAttribute('id') === (second ?? first) && !topics.includes(each));
  if (!misaddressed) return found;
  const address = `#${attributeText(topicOf(misaddressed), 'id')}/${second ?? first}`;
  return { reasons: [found.reasons[0] as Reason, publication.at(misaddressed, `has the address ${address}`)] };
}

export function withId(id: string, among: Element[], failure: string, publication: Publication): Located {
  const holderOf = (wanted: string | undefined): Element | undefined =>
    among.find((each) => each.getAttribute('id') === wanted);
  const element = holderOf(id);
  if (element) return { element, reasons: [] };
  const meant = nearMiss(
    id,
    among.flatMap((each) => each.getAttribute('id') ?? []),
  );
  const near = holderOf(meant);
  return { reasons: [{ text: failure }, ...(near ? [publication.at(near, `has a near id, "${meant}"`)] : [])] };
}

export function noSuchFile(file: string, publication: Publication): Reason {
  const meant = nearMiss(
    path.basename(file),
    entriesOf(path.dirname(file)).map((entry) => path.basename(entry)),
  );
  return { text: `There is no file ${publication.nameOf(file)}${meant ? `, but there is ${meant} beside it` : ''}` };
}

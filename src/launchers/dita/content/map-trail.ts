import type { Element } from 'slimdom';
import { tokensOf } from '../../../stylesheet/dom';
import type { Account, Reason } from '../../../transformation/source-map';
import { hasConref, pullOf } from './conrefs';
import { exclusionInMap, isInBuiltMap } from './filters';
import type { MapNode } from './map-tree';
import { cascadingFrom, pathTo, rowOf } from './map-tree';
import { addressOf, attributeText, isOfType, tagWith } from './markup';
import { accountOfReference, whyUnpublished } from './references';
import type { Site } from './site';

/** What the toolkit has done with an element of a map and with those inside it. `page` is the site that is being debugged. */
export function accountsInMap(node: MapNode, page: Site): Account[] {
  const { publication, keys } = page;
  const { element } = node;
  const about = { subject: tagWith(element, 'keys', 'keyref', 'href'), place: publication.authored.placeOf(element) };
  const file = publication.builtMap?.preprocessed ?? page.file;
  const builtMap = publication.built(file);
  const site = { ...page, file, node };
  const isKept = (each: MapNode): boolean => isInBuiltMap(each, publication) || each.children.some(isKept);
  const exclusion = isKept(node) ? [] : exclusionInMap(node, publication);
  if (exclusion.length > 0) {
    const topic = publication.addressIn(element, 'href')?.file;
    const isPublished =
      topic &&
      whyUnpublished(topic, publication).length > 0 &&
      publication.outputsOf(topic).some(({ kind, resourceOnly }) => kind === 'topic' && !resourceOnly);
    const anyway =
      isPublished && !publication.parts.book
        ? [{ text: `The toolkit publishes ${publication.nameOf(topic)} all the same, as it follows links` }]
        : [];
    return [{ ...about, verdict: 'is filtered out', loss: 'absent', reasons: [...exclusion, ...anyway] }];
  }
  if (hasConref(element) && builtMap) return [pullOf(element, builtMap, site).account];

  const [copy] = publication.copiesOf(element, builtMap);
  const definitions = tokensOf(element.getAttribute('keys')).flatMap((key): Account[] => {
    const [winner] = keys.lookUp(key, node).definitions;
    const verdict = winner?.element === element ? `gives "${key}" its meaning` : `does not give "${key}" its meaning`;
    return winner && publication.parts.ranksKeys ? [{ ...about, verdict, reasons: keys.rank(key, winner, node) }] : [];
  });
  const isDefinition = element.hasAttribute('keys') && attributeText(copy, 'processing-role') === 'resource-only';
  const reference =
    copy && !isDefinition && !isOfType(element, 'ditavalref-d/ditavalref') && accountOfReference(element, copy, site);
  return [
    ...definitions,
    ...(reference ? [reference] : []),
    ...(copy ? relatedLink(node, copy, page, about) : []),
    ...node.children.flatMap((child) => accountsInMap(child, page)),
  ];
}

/** Whether the page has the link that its relation to a topic reference calls for. */
function relatedLink(node: MapNode, copy: Element, page: Site, about: Pick<Account, 'subject' | 'place'>): Account[] {
  const { publication } = page;
  const { builtMap } = publication;
  const targetOf = (link: Element | undefined, from: string | undefined): string | undefined =>
    attributeText(link, 'href') && from ? addressOf(attributeText(link, 'href'), from)?.file : undefined;
  const target = targetOf(copy, builtMap?.preprocessed);
  if (!target || target === page.file) return [];
  const isOfPage = (each: MapNode): boolean =>
    publication
      .copiesOf(each.element, copy.ownerDocument ?? undefined)
      .some((own) => targetOf(own, builtMap?.preprocessed) === page.file);
  const [related] = kinOf(node).filter((each) => isOfPage(each.node));
  if (!related) return [];
  const links =
    publication
      .built(page.file)
      ?.getElementsByTagName('*')
      .filter((each) => isOfType(each, 'topic/link')) ?? [];
  const relation = publication.at(related.node.element, `is the page's own reference, and ${related.relation}`);
  if (links.some((link) => targetOf(link, page.file) === target))
    return [{ ...about, verdict: 'gives the page a related link', reasons: [relation] }];

  const barring = (each: MapNode, values: string[]): Reason[] => {
    const holder = cascadingFrom(each, 'linking');
    return holder && values.includes(attributeText(holder, 'linking'))
      ? [publication.at(holder, `has linking="${attributeText(holder, 'linking')}"`)]
      : [];
  };
  const bars = [...barring(node, ['none', 'sourceonly']), ...barring(related.node, ['none', 'targetonly'])];
  if (
    related.relation === SIBLING &&
    !['family', 'sequence'].includes(attributeText(node.parent?.element, 'collection-type'))
  )
    bars.push(
      publication.at(
        (node.parent as MapNode).element,
        'has no collection-type of family or sequence, which would link its children',
      ),
    );
  const rest = [
    {
      text: 'No attribute of the map prevents it. The property args.rellinks can, and a sequence links only neighbours',
    },
  ];
  return [
    { ...about, verdict: 'gives the page no related link', reasons: [relation, ...(bars.length > 0 ? bars : rest)] },
  ];
}

const SIBLING = 'its sibling';

/** The references that a map relates a reference to. */
function kinOf(node: MapNode): { node: MapNode; relation: string }[] {
  const isReference = ({ element }: MapNode): boolean => element.hasAttribute('href') || element.hasAttribute('keyref');
  const nearest = ({ children }: MapNode): MapNode[] =>
    children.flatMap((child) => (isReference(child) ? child : nearest(child)));
  const as = (relation: string, nodes: MapNode[]): { node: MapNode; relation: string }[] =>
    nodes.map((each) => ({ node: each, relation }));
  const row = rowOf(node);
  if (row)
    return as(
      'in the same row of the table',
      row.children.filter((cell) => !pathTo(node).includes(cell)).flatMap(nearest),
    );
  const parent = pathTo(node).slice(0, -1).filter(isReference).slice(-1);
  return [...as('its parent', parent), ...as('its child', nearest(node)), ...as(SIBLING, node.parent?.children ?? [])];
}

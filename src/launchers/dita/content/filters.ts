import type { Element } from 'slimdom';
import { tokensOf } from '../../../stylesheet/dom';
import type { Reason } from '../../../transformation/source-map';
import type { MapNode } from './map-tree';
import { pathTo } from './map-tree';
import { attributeText, isOfType, lineageOf } from './markup';
import type { Publication } from './publication';

const CONDITIONS = ['audience', 'platform', 'product', 'otherprops', 'props', 'deliveryTarget'];

/** A DITAVAL file, or several that count as one. */
export interface Filter {
  rules: Element[];
  /** The `ditavalref`, for a branch filter. */
  branch?: Element;
}

/** The filter of the whole build, and those of these `ditavalref`s. */
export function filtersOf(publication: Publication, branches: Element[] = []): Filter[] {
  const rulesIn = (file: string | undefined): Element[] => (file && publication.authored.rootOf(file)?.children) || [];
  return [
    { rules: publication.parts.filters.flatMap(rulesIn) },
    ...branches.map((branch) => ({ branch, rules: rulesIn(publication.addressIn(branch, 'href')?.file) })),
  ];
}

/** The `ditavalref`s that apply to a node of the map. */
export function branchesAround(node: MapNode): Element[] {
  return pathTo(node).flatMap(({ element }) =>
    element.children.filter((child) => isOfType(child, 'ditavalref-d/ditavalref')),
  );
}

/** Why a filter excludes the last of these elements, which go from the root down. There are no reasons if none does. */
export function exclusionOf(lineage: Element[], filters: Filter[], publication: Publication): Reason[] {
  for (const element of lineage) {
    const holder = element === lineage.at(-1) ? 'has' : `is the <${element.nodeName}> around it, and has`;
    const print = attributeText(element, 'print');
    if (print === (publication.parts.book ? 'no' : 'printonly'))
      return [publication.at(element, `${holder} print="${print}", which leaves it out of this format`)];
    for (const filter of filters) {
      for (const { attribute, rules } of conditionsOf(element, filter, publication)) {
        if (!rules.every((rule) => attributeText(rule, 'action') === 'exclude')) continue;
        const has = publication.at(element, `${holder} ${attribute}="${attributeText(element, attribute)}"`);
        return [has, ...reasonsIn(filter, rules as Element[], 'excludes', publication)];
      }
    }
  }
  return [];
}

/** The rules that flag an element. */
export function flagsOf(element: Element, filters: Filter[], publication: Publication): Reason[] {
  return filters.flatMap((filter) => {
    const revisions = filter.rules.filter(
      (rule) =>
        rule.nodeName === 'revprop' &&
        element.hasAttribute('rev') &&
        ['', ...tokensOf(element.getAttribute('rev'))].includes(attributeText(rule, 'val')),
    );
    const rules = [...conditionsOf(element, filter, publication).flatMap((each) => each.rules), ...revisions];
    return reasonsIn(
      filter,
      rules.filter((rule) => attributeText(rule, 'action') === 'flag') as Element[],
      'flags',
      publication,
    );
  });
}

function reasonsIn({ branch }: Filter, rules: Element[], verb: string, publication: Publication): Reason[] {
  const reasons = [...new Set(rules)].map((rule) => {
    const [attribute, value] = [
      rule.nodeName === 'revprop' ? 'rev' : attributeText(rule, 'att'),
      attributeText(rule, 'val'),
    ];
    const what = value
      ? `${attribute}="${value}"`
      : `each value${attribute ? ` of ${attribute}` : ''} that has no rule of its own`;
    return publication.at(rule, `${verb} ${what}`);
  });
  return branch && reasons.length > 0
    ? [...reasons, publication.at(branch, 'brings in that filter for this branch')]
    : reasons;
}

/** Each list of values in an element's conditional attributes, with the rule that decides each value, if one does. */
function conditionsOf(
  element: Element,
  { rules }: Filter,
  publication: Publication,
): { attribute: string; rules: (Element | undefined)[] }[] {
  const root = lineageOf(element)[0] as Element;
  const specialized = `${attributeText(root, 'domains')} ${attributeText(root, 'specializations')}`.matchAll(
    /(?:a\(props |@props\/)([^)@]*)/g,
  );
  const names = new Set([...CONDITIONS, ...[...specialized].flatMap(([, list = '']) => list.trim().split(/[\s/]+/))]);
  const ruleFor = (attribute: string, value: string): Element | undefined =>
    rules.find(
      (rule) =>
        rule.nodeName === 'prop' && attributeText(rule, 'att') === attribute && attributeText(rule, 'val') === value,
    );
  return [...names].flatMap((attribute) => {
    const written = attributeText(element, attribute);
    const groups = [...written.matchAll(/(\w+)\((.*?)\)/g)].map(([, name = '', values = '']) => ({ name, values }));
    return [...groups, { name: attribute, values: written.replace(/\w+\(.*?\)/g, ' ') }].flatMap(({ name, values }) => {
      const decide = (value: string): Element | undefined =>
        [name, attribute, ...(CONDITIONS.includes(attribute) && attribute !== 'deliveryTarget' ? [] : ['props'])]
          .flatMap((each) => [value, ...broaderThan(value, publication), ''].map((wanted) => ruleFor(each, wanted)))
          .find(Boolean) ?? ruleFor('', '');
      return values.trim() ? { attribute, rules: values.trim().split(/\s+/).map(decide) } : [];
    });
  });
}

/** The values above one in a subject scheme, whose rules count for it too. */
function broaderThan(value: string, { map }: Publication): string[] {
  const subject = map.nodes.find(
    ({ element }) =>
      isOfType(element, 'subjectScheme/subjectdef') && tokensOf(element.getAttribute('keys')).includes(value),
  );
  return subject
    ? lineageOf(subject.element)
        .slice(0, -1)
        .reverse()
        .flatMap((outer) => tokensOf(outer.getAttribute('keys')))
    : [];
}

/** Why a filter excludes a node of the map, also by an attribute that cascades to it. */
export function exclusionInMap(node: MapNode, publication: Publication): Reason[] {
  const lineage = pathTo(node).map(({ element }) => element);
  return exclusionOf(lineage, filtersOf(publication, branchesAround(node)), publication);
}

/** Whether the built map has the node. A map that is included twice may be filtered out of only one place. */
export function isInBuiltMap(node: MapNode, publication: Publication): boolean {
  if (publication.copiesOf(node.element, publication.built(publication.builtMap?.preprocessed)).length === 0)
    return false;
  const isExcluded = (each: MapNode): boolean => exclusionInMap(each, publication).length > 0;
  const twins = publication.map.nodesOf(node.element);
  return twins.length === 1 || !isExcluded(node) || twins.every(isExcluded);
}

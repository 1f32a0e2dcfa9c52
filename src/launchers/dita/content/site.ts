import type { Element } from 'slimdom';
import type { JobFile } from '../job';
import type { Filter } from './filters';
import { branchesAround, filtersOf, isInBuiltMap } from './filters';
import type { Keys } from './keys';
import type { MapNode } from './map-tree';
import { addressOf, attributeText, isOfType, lineageOf } from './markup';
import type { Publication } from './publication';

/** Where in a publication a topic's elements are looked at: the file that was built from it, and its place in the map. */
export interface Site {
  publication: Publication;
  keys: Keys;
  /** The preprocessed file. */
  file: string;
  /** The reference in the map that gives the topic its key scope. */
  node?: MapNode;
  filters: Filter[];
}

export function siteOf(output: JobFile, publication: Publication, keys: Keys): Site {
  const { builtMap, map } = publication;
  const builtTree = publication.built(builtMap?.preprocessed);
  const references = (builtTree?.getElementsByTagName('*') ?? []).filter((copy) => {
    const href = attributeText(copy, 'href');
    const isInTable = (): boolean => lineageOf(copy).some((outer) => isOfType(outer, 'map/reltable'));
    return href && addressOf(href, builtMap?.preprocessed as string)?.file === output.preprocessed && !isInTable();
  });
  const copy = references.find((each) => attributeText(each, 'processing-role') !== 'resource-only') ?? references[0];
  const origin = copy && publication.originOf(copy);
  // A map that is included under two key scopes has two nodes for each reference, and the build two copies.
  const twins = (origin ? map.nodesOf(origin) : map.referencesTo(output.source)).filter((node) =>
    isInBuiltMap(node, publication),
  );
  const copies = origin ? publication.copiesOf(origin, builtTree) : [];
  const node = twins[copy && twins.length === copies.length ? copies.indexOf(copy) : 0];

  const kept = (copy ? lineageOf(copy) : []).flatMap(({ children }) =>
    children.flatMap((child) => (isOfType(child, 'ditavalref-d/ditavalref') && publication.originOf(child)) || []),
  );
  const branches = [...new Set([...kept, ...(node && kept.length === 0 ? branchesAround(node) : [])])];
  return { publication, keys, file: output.preprocessed, node, filters: filtersOf(publication, branches) };
}

/** The site at which an element's keys are resolved. The toolkit does that in its own topic, before it pulls content in. */
export function homeOf(element: Element, site: Site): Site {
  const { publication, keys } = site;
  const outputs = publication.outputsOf(publication.authored.fileOf(element));
  const [first] = outputs;
  return !first || outputs.some(({ preprocessed }) => preprocessed === site.file)
    ? site
    : siteOf(first, publication, keys);
}

import { because, IMPOSSIBLE_ON_EVERY_ENGINE, RUNS_ITSELF, type Suite } from './suite';
import { untouchedSaxonJs } from './untouched-saxonjs';

export const saxonJsSuite: Suite = {
  launch: { engine: 'saxonjs' },
  untouched: untouchedSaxonJs,
  impossible: {
    ...IMPOSSIBLE_ON_EVERY_ENGINE,
    ...because(
      'It needs the entities, defaults or attribute types of a DTD, which we read and SaxonJS does not',
      `attribute-0501 axes-201 base-uri-051 base-uri-051a base-uri-051b bug-0901 copy-1201 copy-1202 copy-1301 id-013
      id-039 id-040 id-042 include-0101 package-version-008 resolve-uri-016 resolve-uri-021 select-6101
      unparsed-entity-01 unparsed-entity-02 unparsed-entity-03 unparsed-entity-04 unparsed-entity-05 unparsed-entity-06
      unparsed-entity-07 unparsed-entity-08 unparsed-entity-11 unparsed-entity-50 use-when-0136 whitespace-011`,
    ),
    ...because('It includes an embedded stylesheet, which only we find', 'include-0102 include-0103'),
    ...because('It reads a collection, which only we supply', 'merge-001 merge-085'),
    ...because('It reads files of the suite that only we can parse', 'catalog-004 catalog-006 catalog-012'),
    'attribute-0301': 'Its stylesheet is in ISO-8859-1, which only we decode',
    'xml-version-023': 'Its stylesheet is XML 1.1, which only we parse; SaxonJS then refuses to write XML 1.1',
  },
  incomparable: { 'transform-002': RUNS_ITSELF, 'transform-003': RUNS_ITSELF },
};

const table = (rows: Record<string, string>): Map<string, string[]> =>
  new Map(
    Object.entries(rows).flatMap(([names, attributes]) =>
      names.split(' ').map((name): [string, string[]] => [name, attributes.split(' ')]),
    ),
  );

/** The instructions of XSLT 1.0, with their attributes. */
export const INSTRUCTIONS = table({
  'apply-imports choose comment fallback': '',
  'apply-templates': 'select mode',
  attribute: 'name namespace',
  'call-template processing-instruction': 'name',
  copy: 'use-attribute-sets',
  'copy-of for-each': 'select',
  element: 'name namespace use-attribute-sets',
  if: 'test',
  message: 'terminate',
  number: 'level count from value format lang letter-value grouping-separator grouping-size',
  text: 'disable-output-escaping',
  'value-of': 'select disable-output-escaping',
  variable: 'name select',
});

/** All elements of XSLT 1.0, with their attributes. */
export const ELEMENTS = new Map([
  ...INSTRUCTIONS,
  ...table({
    'attribute-set': 'name use-attribute-sets',
    'decimal-format':
      'name decimal-separator grouping-separator infinity minus-sign NaN percent per-mille zero-digit digit pattern-separator',
    'import include': 'href',
    key: 'name match use',
    'namespace-alias': 'stylesheet-prefix result-prefix',
    otherwise: '',
    output:
      'method version encoding omit-xml-declaration standalone doctype-public doctype-system cdata-section-elements indent media-type',
    'param with-param': 'name select',
    'preserve-space strip-space': 'elements',
    sort: 'select lang data-type order case-order',
    'stylesheet transform': 'id extension-element-prefixes exclude-result-prefixes version',
    template: 'match name priority mode',
    when: 'test',
  }),
]);
